"""The record's JSON Schema, described in the words of the models' own docstrings."""

import ast
import inspect
import textwrap
from itertools import pairwise
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core.core_schema import ModelSchema

from tariffs.schema import Record


def _field_docstrings(model: type[BaseModel]) -> dict[str, str]:
    """Pydantic can read these itself, but only at import, which would slow every command."""
    found = {}
    for owner in reversed(model.__mro__[: model.__mro__.index(BaseModel)]):
        (definition,) = ast.parse(textwrap.dedent(inspect.getsource(owner))).body
        assert isinstance(definition, ast.ClassDef)
        for statement in pairwise(definition.body):
            match statement:
                case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(ast.Constant(str(words))):
                    found[name] = " ".join(words.split())
    return found


class _Described(GenerateJsonSchema):
    def model_schema(self, schema: ModelSchema) -> JsonSchemaValue:
        described = super().model_schema(schema)
        for name, words in _field_docstrings(schema["cls"]).items():
            if name in described.get("properties", ()):
                described["properties"][name]["description"] = words
        return described

    def field_title_should_be_set(self, schema: object) -> bool:
        return False


def record_schema() -> dict[str, Any]:
    """Describes a record as it is written in JSON, where money is a decimal string."""
    schema = Record.model_json_schema(mode="serialization", schema_generator=_Described)
    return {"$schema": _Described.schema_dialect} | schema

"""Models to YAML and back.

The writing is done here, not by PyYAML, because the bytes must not change with a library's
release, and because PyYAML takes longer over a large filing than all the rest of the commit.
"""

import json
import re
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any, Literal, get_args, get_origin

import yaml
from pydantic import BaseModel

from tariffs.schema import Source

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_WIDTH = 100
_BARE = re.compile(r"[A-Za-z][\w./@-]*( [\w./@()-]+)*", re.ASCII)
_KEYWORDS = frozenset(("y", "n", "yes", "no", "on", "off", "true", "false", "null"))
_NOT_IN_YAML = re.compile("[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")
_quoted = json.JSONEncoder(ensure_ascii=False).encode
_ALWAYS = object()


@cache
def _defaults(model: type[BaseModel]) -> dict[str, object]:
    def default(field: Any) -> object:
        # A field with one possible value tells the members of a union apart.
        tag = get_origin(field.annotation) is Literal and len(get_args(field.annotation)) == 1
        if tag or field.is_required():
            return _ALWAYS
        return field.get_default(call_default_factory=True)

    return {name: default(field) for name, field in model.model_fields.items()}


def plain(value: Any, filing: str | None = None) -> Any:
    """JSON's types only, without defaults, and without the `filing` of citations into that one."""
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, tuple | list):
        return [plain(item, filing) for item in value]
    if isinstance(value, dict):
        return {key: plain(item, filing) for key, item in value.items()}
    if isinstance(value, BaseModel):
        held = value.__dict__
        fields = {
            name: plain(held[name], filing)
            for name, default in _defaults(type(value)).items()
            if name in held and held[name] != default
        }
        if isinstance(value, Source) and value.filing == filing:
            del fields["filing"]
        return fields
    if isinstance(value, Decimal):
        return format(value, "f")
    return value.isoformat() if isinstance(value, date) else str(value)


def restore_citations(value: Any, filing: str) -> None:
    """Put back the `filing` that `plain` left out."""
    if isinstance(value, dict):
        if "quote" in value and value.keys() <= _defaults(Source).keys():
            value.setdefault("filing", filing)
            return
        value = [item for key, item in value.items() if key != "when"]
    for item in value:
        if isinstance(item, dict | list):
            restore_citations(item, filing)


def _flow(value: Any) -> str:
    if isinstance(value, str):
        if _BARE.fullmatch(value) and value.lower() not in _KEYWORDS:
            return value
        return _NOT_IN_YAML.sub(lambda found: f"\\u{ord(found[0]):04x}", _quoted(value))
    if isinstance(value, list):
        return f"[{', '.join(map(_flow, value))}]"
    if isinstance(value, dict):
        return f"{{{', '.join(f'{_flow(key)}: {_flow(item)}' for key, item in value.items())}}}"
    if isinstance(value, float) and "." not in repr(value):
        return yaml.safe_dump(value).partition("\n")[0]  # YAML has its own way to write 1e-07.
    return repr(value) if type(value) in (int, float) else _quoted(value)


def _one_line(value: Any) -> str | None:
    """Citations and short, shallow values stand on one line."""
    if not value or not isinstance(value, dict | list):
        return _flow(value)
    if isinstance(value, dict) and "quote" in value:
        return _flow(value)
    inner = value.values() if isinstance(value, dict) else value
    if any(isinstance(item, dict) and ("quote" in item or "source" in item) for item in inner):
        return None
    line = _flow(value)
    return line if len(line) <= _WIDTH else None


def _block(value: Any) -> list[str]:
    lines = []
    if isinstance(value, dict):
        for key, item in value.items():
            if (line := _one_line(item)) is not None:
                lines.append(f"{_flow(key)}: {line}")
            else:
                lines += [f"{_flow(key)}:", *(f"  {line}" for line in _block(item))]
    else:
        for item in value:
            first, *rest = [line] if (line := _one_line(item)) is not None else _block(item)
            lines += [f"- {first}", *(f"  {line}" for line in rest)]
    return lines


def dump(fields: dict[str, Any]) -> bytes:
    return "".join(f"{line}\n" for line in _block(fields)).encode()


def load(data: bytes) -> dict[str, Any]:
    """Raises ValueError for anything but a YAML mapping."""
    try:
        fields = yaml.load(data, Loader=_LOADER)
    except yaml.YAMLError as error:
        raise ValueError(" ".join(str(error).split())) from error
    if not isinstance(fields, dict):
        raise ValueError("it holds no fields")
    return fields

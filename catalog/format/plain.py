"""Models as plain values, as compact as they are stored."""

from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel

from tariffs.schema import Source

_ALWAYS = object()
_SCALARS = frozenset((str, int, float, bool, type(None)))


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
    if type(value) in _SCALARS:
        return value
    if isinstance(value, tuple | list):
        return [item if type(item) in _SCALARS else plain(item, filing) for item in value]
    if isinstance(value, dict):
        return {key: plain(item, filing) for key, item in value.items()}
    if isinstance(value, BaseModel):
        defaults = _defaults(type(value))
        fields = {
            name: item if type(item) in _SCALARS else plain(item, filing)
            for name, item in value.__dict__.items()
            if defaults.get(name, _ALWAYS) != item
        }
        if type(value) is Source and value.filing == filing:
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

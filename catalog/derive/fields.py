"""Dotted paths, such as `demands.0.minutes`, into a model's JSON form."""

from typing import Any


def _step(holder: Any, part: str) -> Any:
    if isinstance(holder, dict):
        return holder.get(part)
    if isinstance(holder, list) and part.isdecimal() and int(part) <= len(holder):
        return holder[int(part)] if int(part) < len(holder) else None
    raise LookupError(part)


def value_at(fields: Any, path: str) -> Any:
    """None for a key that is not set, or for the place just past a list's end."""
    for part in path.split("."):
        fields = _step(fields, part)
    return fields


def put(fields: Any, path: str, value: Any) -> None:
    """Past a list's end it appends. None removes what is there, leaving the default."""
    parent, _, last = path.rpartition(".")
    holder = value_at(fields, parent) if parent else fields
    _step(holder, last)
    if isinstance(holder, list):
        holder[int(last) : int(last) + 1] = [] if value is None else [value]
    elif value is None:
        holder.pop(last, None)
    else:
        holder[last] = value


def uncited(value: Any) -> Any:
    """Without its citations, which move a little each time a filing is read anew."""
    if isinstance(value, list):
        return [uncited(item) for item in value]
    if isinstance(value, dict):
        return {key: uncited(item) for key, item in value.items() if key != "source"}
    return value

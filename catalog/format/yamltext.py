"""Plain values to YAML and back.

A small, fixed part of YAML is written here, so that the bytes do not change with a library's
release. That part is read here too: PyYAML takes longer to import and to read a record than all the
rest of a lookup. It reads whatever else it is given, such as a file that someone has edited.
"""

import json
import re
from functools import lru_cache
from typing import Any

_WIDTH = 100
_BARE = re.compile(r"[A-Za-z][\w./@-]*(?: [\w./@()-]+)*", re.ASCII)
_KEYWORDS = frozenset(("y", "n", "yes", "no", "on", "off", "true", "false", "null"))
_NOT_IN_YAML = re.compile("[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")
_QUOTED = r'"[^"\\\n]*(?:\\.[^"\\\n]*)*"'
_STRING = re.compile(rf"{_QUOTED}|(?<![\w.])({_BARE.pattern})", re.ASCII)
_LINE = re.compile(rf"((?:  |- )*)(?:({_QUOTED}):(?: |$))?(.*)", re.MULTILINE)
_quoted = json.JSONEncoder(ensure_ascii=False).encode
_scan = json.JSONDecoder().raw_decode


@lru_cache(maxsize=4096)
def _string(text: str) -> str:
    if _BARE.fullmatch(text) and text.lower() not in _KEYWORDS:
        return text
    return _NOT_IN_YAML.sub(lambda found: f"\\u{ord(found[0]):04x}", _quoted(text))


def _flow(value: Any) -> str:
    if isinstance(value, str):
        return _string(value)
    if isinstance(value, list):
        return f"[{', '.join(map(_flow, value))}]"
    if isinstance(value, dict):
        return f"{{{', '.join([f'{_string(key)}: {_flow(item)}' for key, item in value.items()])}}}"
    if isinstance(value, float) and "." not in repr(value):
        return repr(value).replace("e", ".0e").replace("inf", ".inf").replace("nan", ".nan")
    return repr(value) if type(value) in (int, float) else _quoted(value)


def _one_line(value: Any) -> str | None:
    """Citations and short, shallow values stand on one line."""
    if not value or type(value) not in (dict, list) or (type(value) is dict and "quote" in value):
        return _flow(value)
    if type(value) is dict and "source" in value:
        return None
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
                lines.append(f"{_string(key)}: {line}")
            else:
                lines += [f"{_string(key)}:", *(f"  {line}" for line in _block(item))]
    else:
        for item in value:
            first, *rest = [line] if (line := _one_line(item)) is not None else _block(item)
            lines += [f"- {first}", *(f"  {line}" for line in rest)]
    return lines


def dump(fields: dict[str, Any]) -> bytes:
    return "".join(f"{line}\n" for line in _block(fields)).encode()


def _as_json(string: re.Match[str]) -> str:
    bare = string[1]
    if bare is None or bare in ("true", "false", "null"):
        return string[0]
    if bare.lower() in _KEYWORDS:
        raise ValueError(bare)
    return f'"{bare}"'


def _value(text: str) -> Any:
    value, end = _scan(text)
    if end != len(text):
        raise ValueError(text)
    return value


def _load_ours(text: str) -> Any:
    top: list[Any] = [None]
    # For each depth, where the value that is open at that depth is held.
    places: list[tuple[Any, Any]] = [(top, 0)]

    def begin(depth: int, key: str | None) -> None:
        holder, place = places[depth]
        if holder[place] is None:
            holder[place] = [] if key is None else {}
        inner = holder[place]
        if key is None:
            inner.append(None)
        else:
            inner[key] = None
        places[depth + 1 :] = [(inner, -1 if key is None else key)]

    for margin, key, value in _LINE.findall(_STRING.sub(_as_json, text)):
        for column in range(0, len(margin), 2):
            if margin[column] == "-":
                begin(column // 2, None)
        if key:
            begin(len(margin) // 2, _value(key))
        elif value and not margin.endswith("- "):
            raise ValueError(value)
        if value:
            holder, place = places[-1]
            holder[place] = _value(value)
    return top[0]


def _load_any(data: bytes) -> Any:
    import yaml

    try:
        return yaml.load(data, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    except yaml.YAMLError as error:
        raise ValueError(" ".join(str(error).split())) from error


def load(data: bytes) -> dict[str, Any]:
    """Raises ValueError for anything but a YAML mapping."""
    try:
        fields = _load_ours(data.decode())
    except (ValueError, LookupError, TypeError, AttributeError):
        fields = _load_any(data)
    if not isinstance(fields, dict):
        raise ValueError("it holds no fields")
    return fields

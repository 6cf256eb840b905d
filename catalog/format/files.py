"""The bytes of each kind of file in a catalogue."""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from catalog.errors import CatalogError
from catalog.format import yamltext
from catalog.format.plain import plain, restore_citations
from tariffs.schema import Record

# A record's file opens with these and an empty line, so it can be listed without being parsed.
_HEADER = (
    *("utility", "code", "version", "kind", "status", "title", "leaf", "supersedes"),
    *("effective", "ends", "basis", "applies"),
)
_DERIVED = ("needs_review", "recovered")
_Note = TypeVar("_Note", bound=BaseModel)


def explain(error: ValueError) -> str:
    """The first thing wrong, in one line."""
    if not isinstance(error, ValidationError):
        return str(error)
    first = error.errors()[0]
    return f"{'.'.join(map(str, first['loc']))}: {first['msg'].removeprefix('Value error, ')}"


@contextmanager
def parsing(path: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise CatalogError(
            f"{path} in the catalogue cannot be read ({explain(error)}). If a newer tariffbook "
            "wrote it, upgrade; if it was edited, `tariffbook verify` says how to restore it."
        ) from error


def _fields(record: Record) -> dict[str, Any]:
    filing = record.origins[0].filing if record.origins else None
    fields: dict[str, Any] = plain(record, filing)
    return fields


def _record(fields: dict[str, Any]) -> Record:
    try:
        restore_citations(fields, fields["origins"][0]["filing"])
    except (LookupError, TypeError):
        raise ValueError("it names no origin") from None
    return Record.model_validate(fields)


def dump_record(record: Record) -> tuple[bytes, bytes]:
    """The YAML file and the text file."""
    body = _fields(record.model_copy(update={"sections": ()}))
    header = {name: body.pop(name) for name in _HEADER if name in body}
    header |= {name: True for name in _DERIVED if getattr(record, name)}
    citations = {name: body.pop(name) for name in ("origins", "cited") if name in body}
    escaped = (
        (section.heading, re.sub(r"(?m)^(?=## |\\)", r"\\", section.text))
        for section in record.sections
    )
    text = "".join(f"## {heading}\n{words}\n\n" for heading, words in escaped)
    return yamltext.dump(header) + b"\n" + yamltext.dump(body | citations), text.encode()


def load_header(data: bytes) -> dict[str, Any]:
    return yamltext.load(re.split(rb"\n\r?\n", data, maxsplit=1)[0])


def load_record(data: bytes, text: bytes) -> Record:
    fields = {name: value for name, value in yamltext.load(data).items() if name not in _DERIVED}
    parts = re.split(r"(?m)^## (.*)\n", text.decode().replace("\r\n", "\n"))
    fields["sections"] = [
        {"heading": heading, "text": re.sub(r"(?m)^\\", "", words.removesuffix("\n\n"))}
        for heading, words in zip(parts[1::2], parts[2::2], strict=True)
    ]
    return _record(fields)


def dump_readings(records: Iterable[Record]) -> bytes:
    lines = (json.dumps(_fields(r), ensure_ascii=False, separators=(",", ":")) for r in records)
    return "".join(f"{line}\n" for line in sorted(set(lines))).encode()


def load_readings(data: bytes) -> list[Record]:
    return [_record(json.loads(line)) for line in data.splitlines()]


def dump_note(note: BaseModel) -> bytes:
    return yamltext.dump(plain(note))


def load_note(model: type[_Note], data: bytes) -> _Note:
    return model.model_validate(yamltext.load(data))

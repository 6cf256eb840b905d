"""Makes an extracted record fit to store: what fails the schema is taken out and reported."""

import json
import re
from typing import Any

from pydantic import ValidationError

from catalog.format.layout import PROPOSED, is_name
from catalog.format.plain import plain
from tariffs.schema import Finding, Record, Source

_SURROGATE = re.compile("[\ud800-\udfff]")
_IDENTITY = ("utility", "code", "version", "kind", "status")
_ACTION = "Read the sheet there, and put back what was left out with `tariffbook review`."


def storable(value: Any) -> Any:
    """Plain values with nothing that UTF-8 cannot hold, such as an undecodable file name."""
    if isinstance(value, str):
        return value if value.isascii() else _SURROGATE.sub("\ufffd", value)
    if isinstance(value, list):
        return [storable(item) for item in value]
    if isinstance(value, dict):
        return {storable(key): storable(item) for key, item in value.items()}
    return value


def admit(record: Record, filing: str, name: str) -> Record | Finding:
    """The record as it will be stored, or a finding about the filing where it has no identity."""
    try:
        fields = json.loads(record.model_dump_json(warnings="error"))
    except ValueError:  # The slow way copes with values of the wrong type, and with bad text.
        fields = storable(plain(record))
    unplaced = {"filing": filing, "medium": "text", "first": 1, "last": 1}
    fields["origins"] = [origin | {"name": name} for origin in fields.get("origins") or [unplaced]]
    for section in fields.get("sections", ()):
        section["heading"] = " ".join(str(section.get("heading", "")).split())
        section["text"] = re.sub(r"\r\n?", "\n", str(section.get("text", "")))
    findings = _repair_names(fields)
    while True:
        try:
            sound = Record.model_validate(fields)
        except ValidationError as error:
            fault = error.errors()[0]
            place, why = fault["loc"], f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}"
            if not place or place[0] in (*_IDENTITY, "origins") or place[0] not in fields:
                return _finding(f"A sheet titled {fields.get('title')!r} was not stored ({why}).")
            findings.append(_drop(fields, place, why))
        else:
            return sound.model_copy(update={"findings": (*sound.findings, *findings)})


def _repair_names(fields: dict[str, Any]) -> list[Finding]:
    findings = []
    for field in ("utility", "code", "version"):
        read = str(fields.get(field, ""))
        name = re.sub(f"(?i){PROPOSED}$", "_proposed", read) if field == "version" else read
        if not is_name(name) or len(name) > 64:
            name = "-".join(re.findall("[A-Za-z0-9]+", name))[:64].strip("-") or "unnamed"
        if name != read:
            fields[field] = name
            message = f"The {field} was read as {read[:80]!r}, which cannot name a record."
            action = "If that is wrong, ingest the file again with --utility or --schedule."
            findings.append(Finding(code="invalid-record", message=message, action=action))
    return findings


def _drop(fields: dict[str, Any], place: tuple[int | str, ...], why: str) -> Finding:
    field = str(place[0])
    if len(place) > 1 and isinstance(place[1], int):
        dropped = fields[field].pop(place[1])
    else:
        dropped = fields.pop(field)
    try:
        source = Source.model_validate(dropped["source"])
    except (ValidationError, LookupError, TypeError):
        source = None
    return _finding(f"A value does not fit the schema and was left out ({why}).", source)


def _finding(message: str, source: Source | None = None) -> Finding:
    return Finding(code="invalid-record", message=message, action=_ACTION, source=source)

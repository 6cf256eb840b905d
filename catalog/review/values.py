"""From the fields and values that an analyst types to edits that fit the schema."""

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError

from catalog.derive.fields import put, uncited, value_at
from catalog.format.files import explain
from catalog.format.notes import Edit
from catalog.review.decision import ReviewError
from tariffs.schema import Charge, Record, Source

_Model = TypeVar("_Model", bound=BaseModel)
_FIXED = ("utility", "code", "version", "status", "origins", "findings", "sections", "cited")
_DATES = ("effective", "ends", "ordered")
_FILLER = frozenset({"all", "basic", "charge", "charges", "kw", "kwh", "per", "price", "rate"})
_QUANTITIES = {"kWh": "energy", "month": "month", "day": "day", "each": "once"}
_DEMAND_UNITS = ("kW", "kVA", "kVAr")
_PRICE = re.compile(r"(-?)\$?(\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d*\.?\d+) ?(¢|c|cents)?")


def parse_price(text: str) -> str:
    """Dollars, from `0.12811`, `$1,250.00` or `12.811c`."""
    found = _PRICE.fullmatch(text)
    if found is None or (found[3] and "$" in text):
        raise ReviewError(
            f"{text!r} is not a price. Write dollars, as 0.12811, or cents, as 12.811c."
        )
    number = Decimal(found[1] + found[2].replace(",", ""))
    return format(number.scaleb(-2) if found[3] else number, "f")


def _parse(path: str, text: str) -> Any:
    if text in ("", "null"):
        return None
    if path.rpartition(".")[2] == "price":
        return parse_price(text)
    if not text.startswith(("[", "{")):
        # Pydantic would take a bare number as seconds.
        if path.rpartition(".")[2] in _DATES and not re.fullmatch(r"\d{4}-\d\d-\d\d", text):
            raise ReviewError(f"write {path} as YYYY-MM-DD.")
        return text
    try:
        # This loader leaves every scalar a string, so that no digit is lost to a float.
        return yaml.load(text, Loader=yaml.BaseLoader)
    except yaml.YAMLError:
        raise ReviewError(f"the value of {path} is not YAML. Check its brackets.") from None


def _validated(model: type[_Model], fields: dict[str, Any], source: Source) -> _Model:
    """Whatever the analyst wrote without a citation is given `source`."""
    try:
        return model.model_validate(fields)
    except ValidationError as error:
        for fault in error.errors():
            if fault["type"] == "missing" and fault["loc"][-1] == "source":
                fault["input"]["source"] = source.model_dump(mode="json")
    try:
        return model.model_validate(fields)
    except ValidationError as error:
        raise ReviewError(
            f"that does not fit the schema ({explain(error)}). `tariffbook schema` describes it."
        ) from None


def _set(model: type[BaseModel], fields: dict[str, Any], path: str, text: str) -> None:
    head = path.partition(".")[0]
    if head in _FIXED:
        raise ReviewError(
            f"{head} cannot be corrected. To file a sheet under another name, ingest it again "
            "with --utility, --schedule or --effective."
        )
    if head not in model.model_fields:
        known = ", ".join(name for name in model.model_fields if name not in _FIXED)
        if head in Charge.model_fields:
            raise ReviewError(
                f"{head} belongs to a charge. Say which with --charge N, or give --add."
            )
        thing = model.__name__.lower()
        raise ReviewError(f"a {thing} has no field {head!r}; it has {known}.")
    try:
        put(fields, path, _parse(path, text))
    except LookupError:
        raise ReviewError(f"there is no {path}. `tariffbook show --json` has the fields.") from None


def edits_to(held: BaseModel, values: Mapping[str, str], source: Source) -> tuple[Edit, ...]:
    before, fields = held.model_dump(mode="json"), held.model_dump(mode="json")
    for path, text in values.items():
        _set(type(held), fields, path, text)
    after = _validated(type(held), fields, source).model_dump(mode="json")
    edits: dict[str, Edit] = {}
    for path in values:
        path = _whole(path, before, after)
        was, value = uncited(value_at(before, path)), value_at(after, path)
        if was != uncited(value):
            edits[path] = Edit(field=path, was=was, value=value)
    return tuple(e for e in edits.values() if not any(e.field.startswith(f"{p}.") for p in edits))


def _whole(path: str, before: Any, after: Any) -> str:
    """A list that grows or shrinks is edited as a whole, since its numbering shifts."""
    parts = path.split(".")
    for depth in range(1, len(parts)):
        holder = ".".join(parts[:depth])
        was, now = value_at(before, holder), value_at(after, holder)
        if type(was) is not type(now) or (isinstance(was, list) and len(was) != len(now)):
            return holder
    return path


def new_charge(record: Record, values: Mapping[str, str], source: Source) -> Charge:
    if missing := [field for field in ("label", "price", "unit") if not values.get(field)]:
        raise ReviewError(f"a new charge needs {' and '.join(f'--set {f}=...' for f in missing)}.")
    unit = values["unit"]
    fields: dict[str, Any] = {
        "name": "-".join(re.findall(r"\w+", values["label"].lower())),
        "quantity": "demand" if unit in _DEMAND_UNITS else _QUANTITIES.get(unit),
        "when": {},
        "source": source.model_dump(mode="json"),
    }
    if fields["quantity"] is None and "quantity" not in values:
        units = ", ".join((*_QUANTITIES, *_DEMAND_UNITS))
        raise ReviewError(f"{unit!r} is not a unit. Write one of {units}.")
    for path, text in values.items():
        _set(Charge, fields, path, text)
    added = _validated(Charge, fields, source)
    if added.quantity == "demand" and added.demand is None and len(record.demands) == 1:
        added = added.model_copy(update={"demand": record.demands[0].name})
    return added if "name" in values else added.model_copy(update={"name": _name(added, record)})


def _name(added: Charge, record: Record) -> str:
    """`On-peak energy` for that period is a price of the record's `energy`, and no new charge."""
    scope = f"{added.period} {added.season} {added.demand} {added.when}".lower()
    said = set(added.name.split("-")) - _FILLER
    for charge in record.charges:
        own = set(charge.name.split("-"))
        if charge.quantity == added.quantity and own <= said <= own | set(
            re.findall(r"\w+", scope)
        ):
            return charge.name
    return added.name

"""Bills."""

import threading
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import Annotated, Self

from fastapi import APIRouter
from pydantic import BaseModel, ConfigDict, Field, model_validator

from catalog.format.layout import PROPOSED
from catalog.snapshot import Snapshot
from tariffbook.billing import CatalogBiller
from tariffbook.web.api.consent import Asked, not_asked_for
from tariffbook.web.errors import ErrorBody
from tariffbook.web.reading import Known
from tariffbook.web.usage import MOST_BILLS, usage_from_text
from tariffs.bill import Bill
from tariffs.schema import Source
from tariffs.usage.model import LARGEST_READING, MeterRead

router = APIRouter()
Reading = Annotated[Decimal | None, Field(ge=0, lt=LARGEST_READING, decimal_places=20)]
Number = Annotated[str, Field(description="A decimal number.")]
FactName = Annotated[str, Field(max_length=64)]
FactValue = Annotated[str, Field(max_length=4_000)]


class Read(BaseModel):
    """The usage of one bill, both days included."""

    model_config = ConfigDict(extra="forbid")

    first: date = Field(alias="from")
    last: date = Field(alias="to")
    kwh: Reading = None
    kw: Reading = None
    kvar: Reading = None
    received_kwh: Reading = None


class BillRequest(BaseModel):
    model_config = ConfigDict(extra="forbid")

    ref: str = Field(
        max_length=200,
        description="`dep/SGS` bills on the versions in force; `dep/SGS@76` on that one.",
    )
    reads: list[Read] = Field(
        default=[],
        max_length=MOST_BILLS,
        description="One for each bill: `from`, `to`, `kwh`, and where known `kw` and `kvar`.",
    )
    usage_text: str = Field(
        default="",
        description="In place of `reads`, the contents of a usage file: CSV or Green Button XML.",
    )
    facts: dict[FactName, FactValue] = Field(
        default={}, max_length=50, description='About the account, such as `{"phase": "three"}`.'
    )

    @model_validator(mode="after")
    def _one_kind_of_usage(self) -> Self:
        if bool(self.reads) == bool(self.usage_text):
            raise ValueError("give either reads or usage_text")
        return self


class BillLine(BaseModel):
    label: str
    quantity: Number
    unit: str
    price: Number
    amount: Number
    key: str
    ref: str | None
    note: str
    source: Source | None


class BillDemand(BaseModel):
    name: str
    label: str
    value: Number
    unit: str
    how: str
    ref: str


class ItemisedBill(BaseModel):
    first: date = Field(alias="from")
    last: date = Field(alias="to")
    kwh: Number | None
    lines: list[BillLine]
    total: Number
    demands: list[BillDemand]
    missing: list[str] = Field(description="What the sheet calls for and could not be priced.")
    notes: list[str]
    refs: list[str] = Field(description="The records that it was priced from.")
    needs_review: bool
    proposed: bool
    commit: str


class BillsAnswer(BaseModel):
    commit: str
    bills: list[ItemisedBill]


@lru_cache(maxsize=32)
def _kept_biller(
    snapshot: Snapshot, ref: str, facts: tuple[tuple[str, str], ...]
) -> tuple[CatalogBiller, threading.Lock]:
    """Reading the records costs more than billing. A biller is for one thread at a time."""
    return CatalogBiller(snapshot, ref, dict(facts)), threading.Lock()


def _bill(snapshot: Snapshot, order: BillRequest) -> list[Bill]:
    if order.usage_text:
        biller = CatalogBiller(snapshot, order.ref, order.facts)
        return biller.bill(usage_from_text(order.usage_text, biller.timezone))
    biller, turn = _kept_biller(snapshot, order.ref, tuple(sorted(order.facts.items())))
    with turn:
        return biller.bill([MeterRead(**dict(read)) for read in order.reads])


@router.post("/bills", responses={413: {"model": ErrorBody, "description": "Too large."}})
def make_bills(order: BillRequest, snapshot: Known, asked: Asked) -> BillsAnswer:
    """Itemised bills for some usage. Nothing is stored, and nothing in the body names a file."""
    bills = []
    for bill in _bill(snapshot, order):
        proposals = [ref for ref in bill.refs if ref.endswith(PROPOSED)]
        if proposals and not asked.proposed:
            raise not_asked_for(proposals[0], "proposed")
        if bill.unreviewed and not asked.unreviewed:
            raise not_asked_for(bill.unreviewed[0], "unreviewed")
        bills.append(ItemisedBill.model_validate({**bill.to_json(), "proposed": bool(proposals)}))
    return BillsAnswer(commit=snapshot.commit, bills=bills)

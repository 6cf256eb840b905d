"""Small records and filings for tests of the catalogue. The figures are Schedule SGS's."""

import hashlib
import subprocess
from datetime import date
from decimal import Decimal

from catalog.submission import Submission
from catalog.verify import Audit
from tariffs.schema import Block, Charge, Finding, Origin, Record, Section, Source

UNFILED = "0" * 64


def cite(quote, figure=None, line=1):
    return Source(filing=UNFILED, line=line, quote=quote, figure=figure)


def charge(name, price, unit="month", line=1, **more):
    quantity = {"kWh": "energy"}.get(unit, unit)
    source = cite(f"{name} ${price} per {unit}", f"${price}", line)
    return Charge(
        **{"name": name, "label": name, "unit": unit, "quantity": quantity} | more,
        price=Decimal(price),
        source=source,
    )


def doubt(quote="a stray $9.99", code="unread-amount"):
    return Finding(code=code, message="Not understood.", action="Look.", source=cite(quote))


def sheet(version="76", effective="2022-12-01", *, first="0.12811", customer="21.00", **more):
    charges = (
        charge("customer", customer, line=1),
        charge("energy", first, "kWh", 2, blocks=(Block(up_to=Decimal(750)),)),
        charge("energy", "0.11046", "kWh", 3, blocks=(Block(over=Decimal(750)),)),
    )
    fields = {
        "utility": "dep",
        "code": "SGS",
        "version": version,
        "kind": "schedule",
        "title": "Small General Service",
        "effective": effective and date.fromisoformat(effective),
        "dockets": ("E-2, Sub 1292",),
        "charges": charges,
    } | more
    text = "\n".join(charge.source.quote for charge in fields["charges"])
    return Record(**{"sections": (Section(heading="MONTHLY RATE", text=text),)} | fields)


def filing(*records, name="filing.txt", medium="text", side="clean", **more):
    """The bytes of a file that prints the first record's prices, and its submission."""
    quotes = [charge.source.quote for record in records for charge in record.charges]
    data = "\n".join([*quotes, name, *(record.ref for record in records)]).encode()
    sha256 = hashlib.sha256(data).hexdigest()
    origin = Origin(filing=sha256, name=name, medium=medium, side=side, first=1, last=3)
    filed = [
        Record.model_validate_json(record.model_dump_json().replace(UNFILED, sha256)).model_copy(
            update={"origins": (origin,)}
        )
        for record in records
    ]
    return data, Submission(sha256, name, filed, **more)


def add(catalog, *records, **more):
    return catalog.add_filing(*filing(*records, **more))


def waiting(record):
    return [finding for finding in record.findings if finding.accepted is None]


def git(folder, *arguments):
    """Git as a user would run it in the catalogue."""
    user = ["-c", "user.name=A User", "-c", "user.email=user@example.com"]
    done = subprocess.run(["git", *user, *arguments], cwd=folder, capture_output=True, check=True)
    return done.stdout.decode().strip()


def contents(catalog):
    return git(catalog.path, "rev-parse", "HEAD^{tree}")


def faults(catalog):
    """What `verify` finds, short of reading the citations again."""
    audit = Audit(catalog.snapshot())
    audit.check_repository(work_tree=True)
    audit.check_filings()
    list(audit.checked_records())
    return audit.faults

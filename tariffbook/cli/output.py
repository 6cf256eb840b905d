"""Printing for people and for scripts. It leaves Rich alone, which would slow every start."""

import json
import os
import shutil
import sys
import textwrap
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from decimal import Decimal
from pathlib import PurePath

import typer
from pydantic import BaseModel

from tariffbook.printable import one_line as one_line
from tariffbook.printable import safe as safe

FAILED = 1
NEEDS_REVIEW = 3


def styled(
    text: object, colour: str | None = None, *, bold: bool = False, dim: bool = False
) -> str:
    """Safe text in a colour (`red`, `green`, `yellow`...), where stdout is a terminal."""
    if os.environ.get("NO_COLOR") or not sys.stdout.isatty():
        return safe(text)
    return typer.style(safe(text), fg=colour, bold=bold or None, dim=dim or None)


def say(text: object = "", colour: str | None = None, *, bold: bool = False) -> None:
    """Print one safe line on stdout."""
    echo(styled(text, colour, bold=bold) if colour or bold else safe(text))


def echo(text: str) -> None:
    """Print text that is already safe, such as pieces from `styled`, in stdout's encoding."""
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "replace").decode(encoding))


def warn(text: object) -> None:
    print(safe(text), file=sys.stderr)


def print_wrapped(text: object, lead: str = "", *, indent: int = 0) -> None:
    """Print a paragraph after `lead`, with its later lines under its first word."""
    margin = " " * (indent + len(lead))
    columns = min(shutil.get_terminal_size((100, 24)).columns, 120)
    width = max(columns - len(margin), 30)
    lines = textwrap.wrap(one_line(text), width, break_long_words=False, break_on_hyphens=False)
    say(" " * indent + lead + f"\n{margin}".join(lines))


def print_section(heading: str, lines: Iterable[str], colour: str | None = None) -> None:
    """Print a heading and a paragraph for each line, or nothing where there are none."""
    if lines := list(lines):
        say()
        say(heading, colour, bold=True)
        for line in lines:
            print_wrapped(line, "- ", indent=2)


def print_table(
    rows: Iterable[Sequence[object]],
    heads: Sequence[str] = (),
    *,
    right: Collection[int] = (),
    indent: int = 0,
) -> None:
    """Print aligned columns; those whose index is in `right` are set flush right."""
    cells = [["" if cell is None else one_line(cell) for cell in row] for row in rows]
    if heads:
        cells.insert(0, list(heads))
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for number, row in enumerate(cells):
        padded = (
            cell.rjust(width) if index in right else cell.ljust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        say(" " * indent + "  ".join(padded).rstrip(), bold=bool(heads) and number == 0)


def _plain(value: object) -> object:
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json")
    if isinstance(value, Decimal):
        return format(value, "f")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, PurePath):
        return str(value)
    raise TypeError(f"{type(value).__name__} has no JSON form")


def print_json(value: object) -> None:
    """Print one JSON value. Decimals become strings, dates ISO text, and models objects."""
    print(json.dumps(value, default=_plain, indent=2))


def warn_unreviewed(refs: Iterable[str]) -> None:
    for ref in dict.fromkeys(refs):
        warn(f"{ref} waits for review, so check these figures: see `tariffbook review {ref}`.")


def finish(*, needs_review: bool) -> None:
    """End the command with status 3 where something waits for review."""
    if needs_review:
        raise typer.Exit(NEEDS_REVIEW)

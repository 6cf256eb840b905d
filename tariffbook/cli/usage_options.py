"""The options that give usage, as a file or as figures, for every command that takes it."""

import functools
import inspect
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from tariffs.account import parse_number
from tariffs.errors import FactError
from tariffs.usage.formats.options import NO_OPTIONS, UsageOptions
from tariffs.usage.model import MeterRead, Usage

UsageFileOption = Annotated[
    Path | None,
    typer.Option(
        "--usage", metavar="FILE", help="Meter reads or intervals: CSV, xlsx or Green Button XML."
    ),
]


def _number(text: str) -> Decimal:
    try:
        return parse_number("it", text)
    except FactError as error:
        raise typer.BadParameter(f"{error}.") from None


def figure_option(text: str) -> Any:
    return typer.Option(help=text, parser=_number, metavar="N")


def given_usage(
    path: Path | None,
    options: UsageOptions,
    zone: Callable[[], str],
    first: date | None,
    last: date | None,
    *figures: Decimal | None,
) -> Usage:
    """A file's usage, or one read of `figures` (kWh, kW...). `zone` is asked only for a file."""
    if path:
        if any(given is not None for given in (*figures, first, last)):
            raise typer.BadParameter("give either --usage, or figures with --from and --to.")
        from tariffs.usage.formats.load import load_usage

        return load_usage(path, options, zone())
    if options != NO_OPTIONS:
        raise typer.BadParameter("the options for reading usage need a file; add --usage FILE.")
    if not (first and last and first <= last):
        raise typer.BadParameter("give --usage FILE, or --from and then a --to that is no earlier.")
    kwh, kw, kvar, received_kwh = (*figures, None, None, None, None)[:4]
    return [MeterRead(first, last, kwh, kw, kvar, received_kwh)]


def _option(text: str, metavar: str | None = None, **limits: Any) -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel="Reading usage", **limits)


_FLAGS = {
    "read_dates": Annotated[
        str | None,
        _option(
            "Bill between these meter reads, not by calendar month: dates with commas, or a file.",
            "DATES|FILE",
        ),
    ],
    "unit": Annotated[str | None, _option("kWh, Wh or kW, where the file does not say.", "UNIT")],
    "column": Annotated[
        str | None, _option("The column to bill, or the number of an XML series.", "HEADING")
    ],
    "stamps": Annotated[
        Literal["start", "end"] | None, _option("Which end of its interval a time marks.")
    ],
    "minutes": Annotated[int | None, _option("The intervals' length.", "N", min=1, max=60)],
    "timezone": Annotated[
        str | None, _option("The zone of times with no offset, if not the utility's.", "ZONE")
    ],
    "date_order": Annotated[Literal["mdy", "dmy"] | None, _option("How to read 01/02/2023.")],
    "decimal": Annotated[Literal["point", "comma"] | None, _option("The decimal mark.")],
    "sheet": Annotated[str | None, _option("The sheet of a workbook.", "NAME")],
}


def with_usage_options(command: Callable[..., None]) -> Callable[..., None]:
    """Show a command's parameter `usage_options: UsageOptions` to Typer as one flag a field."""

    @functools.wraps(command)
    def with_flags(**given: Any) -> None:
        options = UsageOptions(**{name: given.pop(name) for name in _FLAGS})
        command(**given, usage_options=options)

    own = inspect.signature(command, eval_str=True).parameters.values()
    parameters = [parameter for parameter in own if parameter.name != "usage_options"] + [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=flag)
        for name, flag in _FLAGS.items()
    ]
    with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_flags.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_flags

"""The options that several commands share, so that each is spelt and explained once."""

from datetime import date
from pathlib import Path
from typing import Annotated, Any

import typer

DEFAULT_CATALOG = Path("tariff-catalog")

CatalogOption = Annotated[
    Path,
    typer.Option(
        "--catalog", envvar="TARIFFBOOK_CATALOG", metavar="DIR", help="The catalogue's folder."
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON value and nothing else.")]
AsKnownOption = Annotated[
    str | None,
    typer.Option(
        "--as-known",
        metavar="COMMIT|DATE",
        help="Answer as the catalogue stood at this commit, or at the end of this day (UTC).",
    ),
]
SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="KEY=VALUE",
        help="A fact about the account, such as phase=three. `show` lists those a schedule takes.",
    ),
]
CsvOption = Annotated[bool, typer.Option("--csv", help="Print CSV, one row for each change.")]
OutputOption = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write here, not stdout.")
]
RefArgument = Annotated[
    str,
    typer.Argument(
        metavar="REF", help="A record: dep/SGS@76, dep/SGS@2022-12-15, dep/SGS, SGS-76 or SGS."
    ),
]


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a date; write it as 2023-01-31.") from None


def day_option(flag: str, text: str) -> Any:
    return typer.Option(flag, help=text, parser=_day, metavar="DATE")


def parse_settings(settings: list[str] | None) -> dict[str, str]:
    """The `--set KEY=VALUE` options as a mapping."""
    values: dict[str, str] = {}
    for setting in settings or ():
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not (key and equals):
            raise typer.BadParameter(f"write {setting!r} as KEY=VALUE.", param_hint="--set")
        if values.setdefault(key, value) != value:
            raise typer.BadParameter(f"{key!r} has two values; give one.", param_hint="--set")
    return values

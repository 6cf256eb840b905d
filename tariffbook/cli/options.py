"""The options that several commands share, so that each is spelt and explained once."""

from pathlib import Path
from typing import Annotated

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
RefArgument = Annotated[
    str,
    typer.Argument(
        metavar="REF", help="A record: dep/SGS@76, dep/SGS@2022-12-15, dep/SGS, SGS-76 or SGS."
    ),
]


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

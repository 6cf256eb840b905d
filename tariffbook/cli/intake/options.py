"""The options of the commands that read filings."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from tariffbook.cli.options import day_option

_READING, _TELLING = "Reading", "Telling others"

UtilityOption = Annotated[
    str | None,
    typer.Option(
        "--utility", metavar="U", help="The utility, such as denc, where a document names none."
    ),
]
ScheduleOption = Annotated[
    str | None,
    typer.Option(
        "--schedule", metavar="CODE", help="The schedule's code, where a document prints none."
    ),
]
EffectiveOption = Annotated[
    date | None,
    day_option("--effective", "The first day in force (YYYY-MM-DD), where a document prints none."),
]
WorkersOption = Annotated[
    int | None,
    typer.Option(
        "--workers",
        min=1,
        metavar="N",
        help="How many cores to use.",
        show_default="all",
        rich_help_panel=_READING,
    ),
]
SchedulerOption = Annotated[
    str | None,
    typer.Option(
        "--scheduler",
        metavar="ADDRESS",
        help="Read on a Dask cluster, such as tcp://127.0.0.1:8786.",
        rich_help_panel=_READING,
    ),
]
TimeoutOption = Annotated[
    float,
    typer.Option(
        "--timeout",
        min=0.001,
        max=86_400,
        metavar="SECONDS",
        help="Give up on a file that finishes no page for this long.",
        rich_help_panel=_READING,
    ),
]
LogOption = Annotated[
    Path | None,
    typer.Option(
        "--log",
        metavar="FILE",
        dir_okay=False,
        help="Append a line of JSON for each filing here.",
        show_default=".git/tariffbook/intake/log.jsonl in the catalogue",
        rich_help_panel=_TELLING,
    ),
]
PushOption = Annotated[
    str | None,
    typer.Option(
        "--push",
        metavar="REMOTE",
        help="Push new commits to this git remote: its name, URL or path.",
        rich_help_panel=_TELLING,
    ),
]
WebhookOption = Annotated[
    str | None,
    typer.Option(
        "--webhook",
        metavar="URL",
        help="POST each filing's report here as JSON.",
        rich_help_panel=_TELLING,
    ),
]

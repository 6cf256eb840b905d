"""Finds the command that was asked for, loads only that one, and turns errors into messages."""

import importlib
import os
import sys
from pathlib import Path

import typer

from ingest.errors import ReadError
from tariffs.errors import TariffError

SUMMARY = "Read tariff filings into a git catalogue, compare versions, and bill from them."


def command_names() -> list[str]:
    folder = Path(__file__).parent / "commands"
    return sorted(path.stem for path in folder.glob("[a-z]*.py"))


def build_app(names: list[str]) -> typer.Typer:
    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
    app.callback(help=SUMMARY)(lambda: None)
    for name in names:
        app.command(name)(importlib.import_module(f"tariffbook.cli.commands.{name}").command)
    return app


def run() -> None:
    names = command_names()
    asked = [name for name in sys.argv[1:2] if name in names]
    try:
        build_app(asked or names)(prog_name="tariffbook")
    except BrokenPipeError:
        # The reader, such as `head`, has what it wanted; keep Python quiet as it flushes.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (TariffError, ReadError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(1)

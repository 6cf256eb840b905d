"""Finds the command that was asked for, loads only that one, and turns errors into messages."""

import gc
import importlib
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from ingest.errors import ReadError
from tariffs.errors import TariffError

if TYPE_CHECKING:
    import typer

SUMMARY = "Read tariff filings into a git catalogue, compare versions, and bill from them."
# Python's default collects garbage so often that it costs a short command a sixth of its time.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000


def command_names() -> list[str]:
    folder = Path(__file__).parent / "commands"
    return sorted(path.stem for path in folder.glob("[a-z]*.py"))


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"tariffbook {version('tariffbook')}")
        sys.exit()


def build_app(names: list[str]) -> "typer.Typer":
    import typer

    app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)

    @app.callback(help=SUMMARY)
    def options(
        version: bool = typer.Option(
            False, "--version", callback=_show_version, is_eager=True, help="Print the version."
        ),
    ) -> None:
        """Options that come before any command."""

    for name in names:
        app.command(name)(importlib.import_module(f"tariffbook.cli.commands.{name}").command)
    return app


def _fail(message: str) -> NoReturn:
    from tariffbook.cli.output import FAILED, warn

    warn(f"error: {message}")
    sys.exit(FAILED)


def run() -> None:
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    names = command_names()
    asked = [name for name in sys.argv[1:2] if name in names]
    try:
        build_app(asked or names)(prog_name="tariffbook")
    except BrokenPipeError:
        # The reader, such as `head`, has what it wanted; keep Python quiet as it flushes.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (TariffError, ReadError) as error:
        _fail(str(error))
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
        _fail(f"{cause}. Check the path, its permissions and the free space.")
    finally:
        gc.freeze()

"""Loads the bundled utility files, and a catalogue's own."""

from functools import cache
from pathlib import Path

import yaml
from pydantic import ValidationError

from extract.hints import NAME
from extract.utilities.model import Utility
from tariffs.errors import TariffError

_ADVICE = "Correct the file; docs/utilities.md describes each key."


def load_utilities(extra_folder: Path | str | None = None) -> dict[str, Utility]:
    """Every utility by its id. A file in `extra_folder` replaces a bundled one of its name."""
    return _bundled() | (_read_folder(Path(extra_folder)) if extra_folder else {})


@cache
def _bundled() -> dict[str, Utility]:
    return _read_folder(Path(__file__).parent)


def _read_folder(folder: Path) -> dict[str, Utility]:
    paths = sorted(path for pattern in ("*.yaml", "*.yml") for path in folder.glob(pattern))
    utilities = (_read_file(path) for path in paths if not path.name.startswith("."))
    return {utility.id: utility for utility in utilities}


def _read_file(path: Path) -> Utility:
    if not NAME.fullmatch(path.stem):
        raise TariffError(f"{path}: name a utility's file with letters, digits and hyphens alone.")
    try:
        content = yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    except yaml.YAMLError as error:
        cause = " ".join(str(error).split())
        raise TariffError(f"{path} is not valid YAML: {cause}. {_ADVICE}") from None
    if not isinstance(content, dict):
        raise TariffError(f"{path} must hold keys such as `names` and `timezone`. {_ADVICE}")
    try:
        return Utility.model_validate(content | {"id": path.stem.lower()})
    except ValidationError as error:
        faults = "; ".join(
            f"{'.'.join(map(str, fault['loc']))}: {_plain(fault['type'], fault['msg'])}"
            for fault in error.errors()
        )
        raise TariffError(f"{path}: {faults}. {_ADVICE}") from None


def _plain(kind: str, message: str) -> str:
    known = {
        "missing": "this key is required",
        "extra_forbidden": "no such key",
        "tuple_type": "write a list, such as [one, two]",
    }
    return known.get(kind, message.removeprefix("Value error, "))

"""The path of each file in a catalogue.

Names are folded to one case, so two records never differ by case alone, and are checked here,
so no name can lead out of its folder.
"""

import re
from typing import NamedTuple, Protocol

from catalog.errors import CatalogError

FORMAT = 1
MARKER = "catalogue.yaml"
KIND_FOLDERS = {"schedule": "schedules", "rider": "riders"}
FILINGS, READINGS, CORRECTIONS, WAITING = "filings", "readings", "corrections", "waiting"
FILING_CORRECTIONS = f"{CORRECTIONS}/_filings"
OWNED = (MARKER, *KIND_FOLDERS.values(), FILINGS, READINGS, CORRECTIONS, WAITING)
"""What only tariffbook writes. The rest of the repository is the user's."""
PROPOSED = "-proposed"

_NAME = re.compile(r"[A-Za-z0-9]([A-Za-z0-9._-]{0,78}[A-Za-z0-9])?")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)

FIRST_FILES = {
    MARKER: f"format: {FORMAT}\n",
    ".gitattributes": "* text=auto eol=lf\nfilings/** -text\n",
    "README.md": """\
# Tariff catalogue

Written by tariffbook. Each commit is one filing or one correction.

| Folder | What it holds |
| --- | --- |
| `schedules/`, `riders/` | Each version's record (`.yaml`) and its words (`.txt`) |
| `filings/` | The filings as they came, by SHA-256, each with a note (`.yaml`) |
| `readings/` | What each filing said of each version |
| `corrections/` | What analysts changed or accepted, and why |
| `waiting/` | Filings that cannot be read in full until an earlier version comes |
| `utilities/` | Your own utility files, if any |

Change a record with `tariffbook review`, not in an editor: `tariffbook verify` reports any
other change to these files.
""",
}


class Named(Protocol):
    @property
    def utility(self) -> str: ...
    @property
    def code(self) -> str: ...
    @property
    def version(self) -> str: ...
    @property
    def status(self) -> str: ...


def is_name(text: str) -> bool:
    return _NAME.fullmatch(text) is not None


def _part(name: str) -> str:
    if not is_name(name):
        raise CatalogError(f"{name!r} cannot name a record. Use letters, digits and hyphens.")
    return f"_{name}" if _WINDOWS_DEVICE.match(name) else name


def utility_folder(utility: str) -> str:
    return _part(utility.lower())


def schedule_folder(utility: str, code: str) -> str:
    return f"{utility_folder(utility)}/{_part(code.upper())}"


class Slot(NamedTuple):
    """Where one version lives, such as `dep/SGS` and `76`."""

    schedule: str
    stem: str

    @classmethod
    def of(cls, named: Named) -> "Slot":
        suffix = PROPOSED if named.status == "proposed" else ""
        stem = _part(f"{named.version.lower()}{suffix}")
        return cls(schedule_folder(named.utility, named.code), stem)

    @classmethod
    def of_ref(cls, ref: str) -> "Slot":
        """From a ref in full, such as `dec/RS@44-proposed`."""
        schedule, _, version = ref.partition("@")
        utility, _, code = schedule.partition("/")
        return cls(schedule_folder(utility, code), _part(version.lower()))

    @property
    def ref(self) -> str:
        return re.sub("(^|[/@])_", r"\1", f"{self.schedule}@{self.stem}")

    def record(self, kind: str) -> str:
        return f"{KIND_FOLDERS[kind]}/{self.schedule}/{self.stem}.yaml"

    def text(self, kind: str) -> str:
        return f"{KIND_FOLDERS[kind]}/{self.schedule}/{self.stem}.txt"

    @property
    def readings(self) -> str:
        return f"{READINGS}/{self.schedule}/{self.stem}"

    def reading(self, filing: str) -> str:
        return f"{self.readings}/{filing[:16]}.jsonl"

    @property
    def corrections(self) -> str:
        return f"{CORRECTIONS}/{self.schedule}/{self.stem}"


def filing_path(sha256: str, extension: str) -> str:
    return f"{FILINGS}/{sha256[:2]}/{sha256}.{extension}"


def filing_corrections(sha256: str) -> str:
    return f"{FILING_CORRECTIONS}/{sha256[:16]}"


def waiting_path(sha256: str) -> str:
    return f"{WAITING}/{sha256}"

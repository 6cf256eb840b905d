"""The work done on one file inside a worker: bytes in, records and findings out."""

import gc
import importlib
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from extract.hints import Hints
from extract.utilities import Utility
from ingest.errors import ReadError
from tariffbook.intake.workers.halves import in_halves
from tariffbook.intake.workers.process import Beat, can_fork
from tariffs.errors import TariffError
from tariffs.schema import Finding, Record

Version = tuple[str, str, str]
"""A utility, a code and a version."""

_LINES_A_TIME_LIMIT = 10_000
# A fork ends up with its own copy of much of the document, which a long one cannot afford.
_MOST_LINES_TO_FORK = 30_000


@dataclass(frozen=True)
class Study:
    records: tuple[Record, ...] = ()
    findings: tuple[Finding, ...] = ()
    awaits: tuple[Version, ...] = ()
    """The earlier versions that extraction asked for and was not given."""
    error: str | None = None


@dataclass(frozen=True)
class Job:
    """Carries all that it needs, so that it runs the same on another computer."""

    name: str
    data: bytes = field(repr=False)
    hints: Hints
    utilities: dict[str, Utility]
    earlier: Mapping[Version, Record] = field(default_factory=dict)
    cores: int = 1

    def __call__(self, beat: Callable[[Beat], None]) -> Study:
        try:
            return self._study(beat)
        except (ReadError, TariffError) as error:
            return Study(error=str(error).removeprefix(self.name).lstrip(":, "))

    def _study(self, beat: Callable[[Beat], None]) -> Study:
        _one_blas_thread()
        from ingest.read import read_document

        document = read_document(
            self.data,
            self.name,
            progress=lambda done, total: beat(Beat("reading", done, total)),
            workers=self.cores,
            meanwhile=load_grammar,
        )
        lines = sum(len(page.lines) for page in document.pages)
        beat(Beat("extracting", leeway=1 + lines / _LINES_A_TIME_LIMIT))
        load_grammar()
        from extract.filing import extract_filing

        awaits: set[Version] = set()

        def previous(utility: str, code: str, version: str) -> Record | None:
            if (record := self.earlier.get((utility, code, version))) is None:
                awaits.add((utility, code, version))
            return record

        shared = self.cores > 1 and lines < _MOST_LINES_TO_FORK and can_fork()
        extraction = extract_filing(
            document, self.hints, self.utilities, previous, spread=in_halves if shared else map
        )
        return Study(tuple(extraction.records), tuple(extraction.findings), tuple(sorted(awaits)))


def _one_blas_thread() -> None:
    """The cores are already shared out, and idle BLAS threads spin as numpy loads."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def load_grammar() -> None:
    """The slow import, apart, so that it can overlap with reading or be shared by every worker."""
    _one_blas_thread()
    collecting = gc.isenabled()
    gc.disable()
    try:
        importlib.import_module("extract.filing")
        importlib.import_module("extract.grammar.tags").tagger(())
        Record.model_rebuild()
    finally:
        if collecting:
            gc.enable()

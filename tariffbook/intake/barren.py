"""Remembers the files that gave no record, so that a resumed backfill does not OCR them again."""

import contextlib
import json
from functools import cache
from pathlib import Path

from pydantic import ValidationError

import extract
import ingest
from tariffbook.intake.state import key_of, recall, write_whole
from tariffbook.intake.study import Job, Study
from tariffs.schema import Finding


@cache
def _installed_code() -> int:
    """Changes with any upgrade, after which such a file deserves another try."""
    folders = (Path(package.__file__ or "").parent for package in (ingest, extract))
    return sum(path.stat().st_mtime_ns for folder in folders for path in folder.rglob("*.py"))


class Barren:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def recall(self, sha256: str, job: Job) -> Study | None:
        known = recall(self._folder / sha256)
        if known and known.get("read_with") == _conditions(job):
            with contextlib.suppress(KeyError, ValidationError):
                return Study(findings=tuple(map(Finding.model_validate, known["findings"])))
        return None

    def remember(self, sha256: str, job: Job, study: Study) -> None:
        findings = [finding.model_dump(mode="json") for finding in study.findings]
        known = {"read_with": _conditions(job), "findings": findings}
        with contextlib.suppress(OSError):
            write_whole(self._folder / sha256, json.dumps(known))


def _conditions(job: Job) -> str:
    return key_of(job.name, job.hints, job.utilities, _installed_code())

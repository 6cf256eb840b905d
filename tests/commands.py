"""Runs a command as the console script does, in this process."""

import contextlib
import io
import sys
from typing import NamedTuple
from unittest.mock import patch

import pytest

from tariffbook.cli.main import run


class Done(NamedTuple):
    status: int
    out: str
    err: str


def run_command(folder, *words):
    out, err = (io.TextIOWrapper(io.BytesIO(), encoding="utf-8", newline="") for _ in range(2))
    arguments = ["tariffbook", *map(str, words), "--catalog", str(folder)]
    with (
        patch.object(sys, "argv", arguments),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        pytest.raises(SystemExit) as end,
    ):
        run()
    for stream in (out, err):
        stream.seek(0)
    return Done(end.value.code, out.read(), err.read())

"""Tasks that misbehave as a PDF library can."""

import ctypes
import faulthandler
import os
import signal
import time
from pathlib import Path

import ingest.read
from tariffbook.intake.workers.process import MEMORY_BYTES, Beat


def succeed(beat):
    os.write(1, b"noise from a library")
    return os.getpid()


def plod(beat):
    for page in range(8):
        beat(Beat("reading", page, 8))
        time.sleep(0.25)
    return "read"


def dawdle(beat):
    time.sleep(1.2)
    return "read"


def segfault(beat):
    faulthandler.disable()
    if os.fork() == 0:
        time.sleep(60)
    ctypes.string_at(0)


def hang_in_c(note, beat):
    """Holds the interpreter's lock, and has a child that does the same."""
    if child := os.fork():
        Path(f"{note}.draft").write_text(f"{os.getpid()} {child}")
        Path(f"{note}.draft").rename(note)
    ctypes.PyDLL(None).sleep(60)


def die_once(note, beat):
    if not Path(note).exists():
        Path(note).touch()
        signal.raise_signal(signal.SIGKILL)
    return "read"


def swallow_memory(beat):
    return len(bytes(2 * MEMORY_BYTES))


def raise_error(beat):
    return {}["glyph"]


def sleep(beat):
    time.sleep(60)


def on_reading(doomed, fault):
    """Call in a forked command: its workers then meet the fault when they read that file."""
    read_document = ingest.read.read_document

    def read(data, name, **options):
        return fault(None) if name == doomed else read_document(data, name, **options)

    ingest.read.read_document = read

import re
import subprocess
import sys

import pytest


def tariffbook(*words, flags=()):
    command = [sys.executable, *flags, "-m", "tariffbook", *words]
    return subprocess.run(command, capture_output=True, text=True)


def test_the_version_is_printed():
    done = tariffbook("--version")
    assert (done.returncode, bool(re.fullmatch(r"tariffbook [\d.]+\n", done.stdout))) == (0, True)


def test_an_unknown_command_is_wrong_usage():
    assert tariffbook("bil").returncode == 2


def test_an_error_is_one_line_on_stderr(tmp_path):
    done = tariffbook("list", "--json", "--catalog", str(tmp_path / "none"))
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (1, "", 1)


def test_a_path_that_cannot_be_written_is_named(sample_catalog, tmp_path):
    target = str(tmp_path / "no-folder" / "prices.csv")
    done = tariffbook("export", "--output", target, "--catalog", sample_catalog)
    assert (done.returncode, target in done.stderr, "Errno" in done.stderr) == (1, True, False)


@pytest.mark.parametrize(
    "words",
    [
        ("show", "SGS"),
        ("diff", "SGS-74", "SGS-76"),
        ("bill", "SGS", "--kwh", "1", "--from", "2023-01-01", "--to", "2023-01-31"),
    ],
)
def test_the_quick_commands_load_no_heavy_library(words, sample_catalog):
    done = tariffbook(*words, "--catalog", sample_catalog, flags=("-X", "importtime"))
    loaded = set(re.findall(r"\| +(\w+)$", done.stderr, re.MULTILINE))
    assert done.returncode == 0
    assert "pydantic" in loaded
    assert loaded.isdisjoint({"git", "numpy", "pdfplumber", "pypdfium2", "spacy"})


@pytest.fixture(scope="module")
def sample_catalog(tmp_path_factory, pytestconfig):
    folder = str(tmp_path_factory.mktemp("main") / "catalog")
    sample = pytestconfig.rootpath / "fixtures" / "sample-filing.pdf"
    assert tariffbook("ingest", str(sample), "--catalog", folder).returncode == 0
    return folder

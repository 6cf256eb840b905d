"""The README and docs are a manual: their commands run, and their links lead somewhere."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from tariffbook.cli.main import build_app, command_names

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
DONE, WAITS_FOR_REVIEW = 0, 3


def commands_in(page):
    blocks = re.findall(r"```console\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    lines = "\n".join(blocks).replace("\\\n", " ")
    return re.findall(r"^ *\$ (.+)$", lines, re.MULTILINE)


def run(command, folder):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    env = {name: value for name, value in os.environ.items() if name != "TARIFFBOOK_CATALOG"}
    return subprocess.run(
        command, shell=True, cwd=folder, env={**env, "PATH": path}, capture_output=True, text=True
    )


@pytest.fixture(scope="module")
def with_the_sample(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    shutil.copytree(ROOT / "fixtures", folder / "fixtures")
    assert run("tariffbook ingest fixtures/sample-filing.pdf", folder).returncode == DONE
    return folder


@pytest.mark.parametrize("page", [*filter(commands_in, PAGES)], ids=lambda page: page.name)
def test_a_page_s_commands_run(page, with_the_sample, tmp_path):
    folder = shutil.copytree(with_the_sample, tmp_path / "reader")
    for command in commands_in(page):
        done = run(command, folder)
        assert done.returncode in (DONE, WAITS_FOR_REVIEW), f"{command}\n{done.stderr}"


def test_the_readme_shows_what_its_commands_print(with_the_sample):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    block = re.search(r"```console\n(.*?)```", readme, re.DOTALL)[1]
    for step in block.split("$ tariffbook ")[2:]:
        command, *shown = step.strip().splitlines()
        printed = run(f"tariffbook {command}", with_the_sample).stdout
        assert [line for line in shown if line.strip() != "…" and line not in printed] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_s_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


@pytest.mark.parametrize("name", command_names())
def test_a_command_s_help_has_an_example(name):
    result = CliRunner().invoke(build_app([name]), [name, "--help"])
    assert result.exit_code == DONE
    assert re.search(rf"Example.*tariffbook {name}\b", result.output, re.DOTALL)

"""The manual's examples are run as a reader would run them, and the reference pages are those that the code gives."""

import re
import runpy
import shlex
import shutil
import tomllib
from pathlib import Path
from typing import NamedTuple

import pytest
from support import ROOT, cli, write

from xtreme.jobs.service.cron import crontabs
from xtreme.settings import Settings

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TUTORIAL = ROOT / "docs/tutorial.md"
NUMBER = re.compile(r"-?\d[\d,]*(?:\.\d+)?")


class Block(NamedTuple):
    prose_before: str
    language: str
    text: str


def blocks(page):
    parts = re.split(r"(?ms)^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"))
    return [Block(*parts[start : start + 3]) for start in range(0, len(parts) - 1, 3)]


def follow(page):
    """Save the page's files and run its examples. Gives each output that it shows, with the real one."""
    names, outputs, printed = {}, [], None
    for prose_before, language, text in blocks(page):
        text = text.replace("SYN021", "SYN03")  # a borrower of the reader's demo, and one of this smaller one
        if language == "csv":
            write(re.findall(r"`([\w/]+\.csv)`", prose_before)[-1], text)
        elif language == "python":
            exec(text, names)
        elif language == "toml":
            assert len(crontabs(Settings(**tomllib.loads(text)).schedule)) == 3
        elif language == "sh":
            commands = [shlex.split(line, comments=True) for line in text.splitlines()]
            assert {program for program, *_ in commands} == {"xtreme"}
            printed = "".join(cli(*arguments).out for _, *arguments in commands)
        elif language == "text" and not prose_before.strip():
            outputs.append((text, printed))
    return outputs


def words(line):
    return re.sub("-+", "-", NUMBER.sub("#", line)).split()


def numbers(line):
    return [float(number.replace(",", "")) for number in NUMBER.findall(line)]


def test_the_tutorial_prints_what_it_shows():
    outputs = follow(TUTORIAL)
    assert len(outputs) == 7 and "CVaR 99%" in Path("xtreme-report.html").read_text(encoding="utf-8")
    for shown, printed in outputs:
        for line in set(shown.splitlines()) - {"..."}:
            alike = [numbers(each) for each in printed.splitlines() if words(each) == words(line)]
            assert pytest.approx(numbers(line), rel=0.01) in alike, line


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo") / "xtreme-demo"
    cli("demo", "--folder", folder, "--firms", 30)
    return folder


def has_examples(page):
    return page != TUTORIAL and any(block.language in ("sh", "python") for block in blocks(page))


@pytest.mark.parametrize("page", list(filter(has_examples, PAGES)), ids=lambda page: page.name)
def test_examples_run_in_the_demos_folder(page, demo):
    """This demo has fewer firms than the reader's, so only each output's first line is compared, without figures."""
    shutil.copytree(demo, ".", dirs_exist_ok=True)
    for shown, printed in follow(page):
        assert words(shown.splitlines()[0]) in map(words, printed.splitlines()), shown
    assert not Path("xtreme.db").exists()


def test_the_demos_files_are_shown_as_synthetic_in_any_database(demo):
    cli("import", demo / "synthetic-book/ratings.csv")
    assert "The firms are synthetic" in cli("run", "--as-of", "2008-12-31").out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_other_commands_parse_and_links_lead_somewhere(page):
    for block in blocks(page):
        if block.language == "bash":
            for command in re.findall(r"(?m)^(?:\w+=\w+ )?xtreme (.*)", block.text):
                assert "Usage" in cli(*shlex.split(command, comments=True), "--help").out
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", linked.read_text(encoding="utf-8"))
            assert anchor in [re.sub("['+]", "", heading.lower()).replace(" ", "-") for heading in headings]
    assert page.name == "README.md" or f"(docs/{page.name})" in PAGES[0].read_text(encoding="utf-8")


def test_the_reference_pages_are_current():
    for name, text in runpy.run_path(str(ROOT / "docs/reference.py"))["pages"]().items():
        assert (ROOT / "docs" / name).read_text(encoding="utf-8") == text, "run python docs/reference.py"

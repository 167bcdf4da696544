"""The examples in the README and the docs are run, and the reference pages are those that the code gives."""

import re
import runpy
import shlex
import tomllib
from pathlib import Path

import pandas as pd
import pytest
from support import ROOT, cli, load, small_book, write

from xtreme.jobs.service.cron import crontabs
from xtreme.settings import Settings

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, *languages):
    return re.findall(rf"(?ms)^```({'|'.join(languages)})\n(.*?)^```", page.read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "sh", "python", "csv", "toml")], ids=lambda page: page.name
)
def test_examples_run(page):
    book, names = small_book(2003, 2008), {}
    write("xtreme.toml", "scenarios = 2048\ndraws = 500\n")
    if page.name != "README.md":
        load("xtreme.db", book)
        for kind, frame in book.items():
            write(f"book/{kind}.csv", frame.to_csv(index=False))
        write("correction/curves.csv", book["curves"].tail(1).assign(rate=0.07).to_csv(index=False))
        loans = pd.DataFrame(
            {"obligor_id": range(51), "exposure": 1, "pd": 0.02, "lgd": 0.5, "sector": list("abc") * 17}
        )
        write("portfolio.csv", loans[:50].to_csv(index=False))
        write("proposed.csv", loans[50:].to_csv(index=False))
    for language, text in blocks(page, "sh", "python", "csv", "toml"):
        if language == "python":
            exec(text, names)
        elif language == "csv":
            assert "RD is default" in cli("import", write("scale.csv", text), "--dry-run").out
        elif language == "toml":
            assert len(crontabs(Settings(**tomllib.loads(text)).schedule)) == 3
        else:
            for program, *arguments in (shlex.split(line, comments=True) for line in text.splitlines()):
                Path(*arguments).mkdir() if program == "mkdir" else cli(*arguments)
    assert page.name != "README.md" or "CVaR 99%" in Path("xtreme-report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_other_commands_parse_and_links_lead_somewhere(page):
    for _, text in blocks(page, "bash"):
        for command in re.findall(r"(?m)^(?:\w+=\w+ )?xtreme (.*)", text):
            assert "Usage" in cli(*shlex.split(command, comments=True), "--help").out
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        assert not anchor or re.search(rf"(?im)^#+ {anchor.replace('-', ' ')}$", linked.read_text(encoding="utf-8")), (
            anchor
        )


def test_the_reference_pages_are_current():
    for name, text in runpy.run_path(str(ROOT / "docs/reference.py"))["pages"]().items():
        assert (ROOT / "docs" / name).read_text(encoding="utf-8") == text, "run python docs/reference.py"

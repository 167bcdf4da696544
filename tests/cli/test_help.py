import json
import os
import re
import subprocess
import sys

import pytest
import typer
from support import QUICKLY, cli, load, small_book

from xtreme.cli.app import app
from xtreme.cli.help import COMMANDS_BY_USER

TOP = typer.main.get_command(app)


def every_command(group=TOP, words=()):
    yield words
    for word, command in getattr(group, "commands", {}).items():
        yield from every_command(command, (*words, word))


def test_help_shows_no_python_type_and_cuts_no_summary_short():
    for words in every_command():
        text = cli(*words, "--help").out
        assert not re.search(r"<(str|int|float|path|list|date|bool)|None|[a-z]\.\.\.$", text, re.MULTILINE), text


def test_every_command_is_listed_once_under_its_user():
    assert sorted(name for names in COMMANDS_BY_USER.values() for name in names) == sorted(TOP.commands)
    assert re.search(r"For the validator:\n  replay ", cli("--help").out)


def test_the_shell_completes_a_command():
    asked = {"_XTREME_COMPLETE": "complete_bash", "COMP_WORDS": "xtreme bac", "COMP_CWORD": "1"}
    done = subprocess.run([sys.executable, "-m", "xtreme"], env=os.environ | asked, capture_output=True, text=True)
    assert sorted(done.stdout.split()) == ["backfill", "backtest"]
    assert "--install-completion" in cli("--help").out


@pytest.mark.parametrize("command", [["run"], ["schedule", "--once", "--set=schedule.night=@daily"]])
def test_debug_lines_come_only_when_asked_for(command):
    load("xtreme.db", {"ratings": small_book()["ratings"]})
    options = [*QUICKLY, "--set=log_format=json", "--set=schedule.reports=none"]

    def levels(*arguments):
        return {json.loads(line)["level"] for line in cli(*arguments, *options).err.splitlines()}

    assert levels(*command) == {"info"}
    assert levels("run", "--set=log_level=debug") == {"info", "debug"}
    assert cli("run").err == ""

import shutil
import subprocess
import sys

import numpy as np
from support import ROOT

import xtreme
from xtreme.builds import source_checksum, this_build


def test_the_build_id_follows_the_source_and_nothing_else(tmp_path):
    def checksum(**files):
        package = tmp_path / str(len(list(tmp_path.iterdir())))
        for name, text in {"__init__": "", "a/__init__": "", "a/b/__init__": "", "a/b/c": "x = 1\n", **files}.items():
            (package / name).parent.mkdir(parents=True, exist_ok=True)
            (package / f"{name}.py").write_bytes(text.encode())
        return source_checksum(package)

    usual = checksum()
    assert checksum(**{"a/b/c": "x = 1\r\n"}) == usual
    assert checksum(**{"tests/test_c": "y = 2\n", ".venv/lib/module": "z = 3\n"}) == usual
    changed = [checksum(**{"a/b/c": "x = 2\n"}), checksum(new=""), checksum(**{"a/b/c": "", "a/b/d": "x = 1\n"})]
    assert len({usual, *changed}) == 4


def test_a_build_names_its_version_and_libraries():
    assert this_build().version == xtreme.__version__
    assert f"numpy {np.__version__}" in this_build().libraries.split(", ")


def test_code_that_changes_under_a_process_has_no_build(tmp_path):
    (tmp_path / "installed").mkdir()
    for module in ROOT.glob("[_a-z]*.py"):
        shutil.copy(module, tmp_path / "installed")
    notebook = """
import installed
with open("installed/dates.py", "a") as file:
    file.write("edited = True")
from installed.builds import this_build
this_build()
"""
    done = subprocess.run([sys.executable, "-c", notebook], cwd=tmp_path, capture_output=True, text=True)
    assert "has changed since this process imported it; restart" in done.stderr

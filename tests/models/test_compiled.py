"""The cache of machine code, on a small package that has a copy of ``compiled.py``."""

import importlib
import shutil
import sys
from contextlib import contextmanager

import pytest
from support import ROOT, write

CALLER = """
from ..ratings.constants import FACTOR
from .callee import base
from .compiled import kernel

@kernel()
def answer():
    return FACTOR * base()
"""
CALLEE = """
from .compiled import kernel

@kernel(inline="always")
def base():
    return {}
"""


@contextmanager
def imported_afresh():
    """The calling kernel, as a new process would find it."""
    importlib.invalidate_caches()
    try:
        yield importlib.import_module("toy.models.caller").answer
    finally:
        for name in list(sys.modules):
            if name.partition(".")[0] == "toy":
                del sys.modules[name]


@pytest.mark.parametrize(
    ("path", "text", "expected"),
    [("toy/models/callee.py", CALLEE.format(5), 10), ("toy/ratings/constants.py", "FACTOR = 7", 21)],
    ids=["a kernel that it calls", "a constant that it imports"],
)
def test_a_cached_kernel_is_renewed_when_another_file_changes(tmp_path, monkeypatch, path, text, expected):
    write("toy/models/caller.py", CALLER)
    write("toy/models/callee.py", CALLEE.format(3))
    write("toy/ratings/constants.py", "FACTOR = 2")
    shutil.copy(ROOT / "errors.py", "toy")
    shutil.copy(ROOT / "models/compiled.py", "toy/models")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)  # Python's own cache misses an edit within the same second
    with imported_afresh() as answer:
        assert answer() == 6
    with imported_afresh() as answer:
        assert answer() == 6
        assert answer.stats.cache_hits

    write(path, text)
    with imported_afresh() as answer:
        assert answer() == expected

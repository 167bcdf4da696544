"""A night that would not fit in memory says so before it starts."""

from pathlib import Path

import psutil
import pytest
from support import QUICKLY, cli, load, small_book, write

import xtreme
from xtreme.jobs.night import memory

RUN = ["run", "--as-of", "2008-12-31", *QUICKLY]


def test_it_is_refused_before_any_step_and_the_operator_is_told(db):
    load(db)
    exposures = small_book()["exposures"]["date"].eq("2008-12-31").sum()
    refusal = cli(*RUN, "--db", db, "--set", "memory_gb=0.2", code=1).err
    assert f"a night of {exposures} exposures and 60 listed firms needs about 0.5 GB" in refusal
    assert "the setting memory_gb allows 0.2 GB" in refusal
    assert "needs about" in cli("status", "--db", db, code=1).out
    assert xtreme.query("select * from v_run_steps", db=db).empty
    cli(*RUN, "--db", db, "--set", "memory_gb=1")


def test_with_no_setting_the_machine_decides(monkeypatch):
    load("xtreme.db")
    more_than_any_machine = psutil.virtual_memory().total + psutil.swap_memory().total
    monkeypatch.setattr(memory, "_AN_EXPOSURE", more_than_any_machine)
    assert "but this machine has" in cli(*RUN, code=1).err


@pytest.mark.parametrize(
    ("membership", "files", "limits"),
    [
        ("0::/a/b", {"a/b/memory.max": "max", "a/memory.max": "2000", "c/memory.max": "1"}, [2000]),
        ("0::/", {"memory.max": "3000"}, [3000]),
        ("5:cpu:/x\n4:memory:/docker/1", {"memory/memory.limit_in_bytes": "4000"}, [4000]),
        ("0::/a", {}, []),
    ],
)
def test_a_containers_limit_is_found(membership, files, limits):
    for name, text in files.items():
        write(f"groups/{name}", f"{text}\n")
    assert memory.control_group_limits(Path(write("cgroup", membership)), Path("groups")) == limits

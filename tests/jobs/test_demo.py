from pathlib import Path

from support import cli, load, small_book

import xtreme


def test_the_demo_never_touches_other_data():
    load("demo.db", {"obligors": small_book()["obligors"]})
    assert "left alone" in cli("demo", "--folder", ".", "--firms", 30, code=2).err
    assert len(xtreme.query("select * from v_loads", db="demo.db")) == 1
    assert not Path("xtreme.toml").exists()

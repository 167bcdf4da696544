import numpy as np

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

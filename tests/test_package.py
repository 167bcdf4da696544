"""The package as a user gets it."""

import os
import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
from support import ROOT, write

import xtreme

LISTED = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]


def python(*arguments, **variables):
    done = subprocess.run(
        [sys.executable, *map(str, arguments)], env=os.environ | variables, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_every_package_is_listed():
    folders = {
        path.parent.relative_to(ROOT) for top in ROOT.glob("*/__init__.py") for path in top.parent.rglob("__init__.py")
    }
    assert {"xtreme", *(".".join(("xtreme", *folder.parts)) for folder in folders)} == set(LISTED)


def test_help_does_not_wait_for_the_numerical_libraries():
    assert (
        python("-c", "import sys, xtreme.cli; print({'numpy', 'pandas', 'sqlalchemy'} & set(sys.modules))") == "set()\n"
    )
    assert all(getattr(xtreme, name) is not None for name in xtreme.__all__)
    with pytest.raises(AttributeError):
        _ = xtreme.nothing


def copy_source(folder):
    left_out = shutil.ignore_patterns(".*", "__pycache__", "build", "*.egg-info", "xtreme-*", "*.db*")
    shutil.copytree(ROOT, folder, ignore=left_out)


def blocked(*variables):
    """Places where nothing can be kept. Permissions do not bind root, but nobody can make a folder where a file is."""
    Path("blocked").touch()
    return dict.fromkeys(variables, str(Path("blocked/x").resolve()))


def test_kernels_run_with_nowhere_to_cache(tmp_path):
    copy_source("site/xtreme")
    for package in LISTED:
        Path("site", *package.split("."), "__pycache__").touch()
    code = (
        "import numpy as np, xtreme.api; from xtreme.models.portfolio.proposal import matrix_product; "
        "print(matrix_product(np.ones((1, 3)), np.ones((3, 1))), matrix_product.stats.cache_path)"
    )
    shown = python("-c", code, PYTHONPATH=str(tmp_path / "site"), **blocked("XDG_CACHE_HOME", "NUMBA_CACHE_DIR"))
    assert shown == "[[3.]] None\n"


def test_the_demo_runs_from_a_wheel(tmp_path):
    copy_source("source")
    python("-m", "build", "--wheel", "--no-isolation", "--outdir", "dist", "source")
    with zipfile.ZipFile(next(Path("dist").glob("*.whl"))) as wheel:
        assert {name.split("/")[0] for name in wheel.namelist() if "dist-info" not in name} == {"xtreme"}
        wheel.extractall("site")
    for compiled in ROOT.glob("models/**/__pycache__/*.nb[ic]"):  # Numba takes them if the wheel has the same source
        write(Path("site/xtreme", compiled.relative_to(ROOT)), compiled.read_bytes())
    places = blocked("XDG_CACHE_HOME", "XTREME_DB")  # the demo must need neither
    code = "import xtreme.cli; print(xtreme.__file__); xtreme.cli.main(['demo', '--firms', '40'])"
    shown = python("-W", "error::RuntimeWarning", "-c", code, PYTHONPATH=str(tmp_path / "site"), **places)
    assert shown.startswith(str(tmp_path / "site")) and "correlations prove nothing" in shown and "Try next" in shown
    assert "Synthetic data" in Path("xtreme-demo/report.html").read_text(encoding="utf-8")
    assert xtreme.query("select count(*) from v_var_backtest", db="xtreme-demo/demo.db").iat[0, 0] == 12 * 18

"""Each kind's template has all its columns, and imports."""

import pytest
from support import cli, write

from xtreme.kinds import KINDS


@pytest.mark.parametrize("kind", KINDS)
def test_each_template_imports(kind):
    text = cli("template", kind).out
    assert cli("import", write(f"{kind}.csv", text), "--format", "csv").rows["added"][0] == text.count("\n") - 1
    assert set(text.splitlines()[0].split(",")) == set(KINDS[kind].columns)

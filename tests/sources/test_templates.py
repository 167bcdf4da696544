"""Each kind's template has the columns that the kind was released with, and imports."""

import pytest
from support import cli, write

from xtreme.kinds import FILE_KINDS


@pytest.mark.parametrize("kind", FILE_KINDS)
def test_each_template_imports(kind):
    if kind == "repayments":
        cli("import", write("exposures.csv", cli("template", "exposures").out))
    text = cli("template", kind).out
    added = cli("import", write(f"{kind}.csv", text), "--format", "csv").rows.set_index("kind")["added"]
    assert added["exposures" if kind == "tape" else kind] == text.count("\n") - 1
    columns = set(text.splitlines()[0].split(","))
    assert columns <= set(FILE_KINDS[kind].columns)
    assert kind == "tape" or columns >= {field.name for field in FILE_KINDS[kind].fields if not field.added}

"""The largest borrowers, with all that a run says of each."""

from ..models.book.reconciliation import MATURED
from .content import Report, Section, Table

_ON_THE_PAGE = 500
_IN_THE_WORKBOOK = 10_000


def largest_exposures_section(report: Report) -> Section:
    """One table, which the reader can search and sort."""
    title = "Largest exposures"
    loans = report.table("book", f"reason != '{MATURED}'")
    if loans.empty:
        return Section(title, needs="exposures, and a run by this release that has not been pruned")
    loans = loans[["exposure_id", "obligor_id", "group_id", "grade", "pd", "ead"]]
    for name, columns in (
        ("allowances", ["stage", "allowance"]),
        ("risk_weights", ["rwa"]),
        ("contributions", ["cvar_contribution"]),
    ):
        loans = loans.merge(report.table(name)[["exposure_id", *columns]], how="left", on="exposure_id")

    by_obligor = loans.groupby("obligor_id")
    facts = by_obligor[["group_id", "grade", "pd"]].first().assign(stage=by_obligor["stage"].max())
    sums = by_obligor[["ead", "allowance", "rwa", "cvar_contribution"]].sum(min_count=1)
    rows = facts.join(sums).nlargest(_IN_THE_WORKBOOK, "ead").rename(columns={"ead": "exposure"})
    rows.insert(0, "sector", report.table("obligors").set_index("obligor_id")["sector"].reindex(rows.index))
    text = "By borrower, with the worst stage among its loans. Click a heading to sort. For one borrower's own page: "
    text += "xtreme report --obligor ID"
    if len(sums) > len(rows):
        text = f"The {len(rows):,} largest of {len(sums):,}. {text}"
    table = Table(title, report.with_obligor_names(rows.reset_index()), most=_ON_THE_PAGE, searchable=True)
    return Section(title, text, tables=[table])

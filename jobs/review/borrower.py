"""Gathers what one borrower's page shows."""

from dataclasses import replace

import pandas as pd

from ... import headline
from ...errors import InputError
from ...reports.content import Report
from ...store import Database, Inputs
from ...store.runs import Run, find_runs, read_result, reporting_currency_of, stored_settings
from .reporting import heading, listed, thinned, view_rows

_MOST_DATES = 40
"""Each takes a search of its whole book."""


def borrower_report(db: Database, run: Run, obligor_id: str) -> Report:
    """The obligor's rows of the run, and of the label's earlier ones in the same currency that still have theirs."""
    if run.pruned:
        raise InputError(f"run {run.run_id} was pruned, so its rows by obligor are gone. Run {run.as_of} again")
    report = heading(db, run)
    earlier = find_runs(db, label=run.label, before=run.as_of)
    kept = thinned([each for each in earlier if not each.pruned], _MOST_DATES)
    comparable = [each for each in kept if reporting_currency_of(db, each.run_id) in (report.currency, None)]
    runs = listed(each.run_id for each in (run, *comparable))

    def own_rows(view: str, condition: str = "TRUE", **parameters: object) -> pd.DataFrame:
        return view_rows(db, view, f"{runs} AND obligor_id = :id AND {condition}", id=obligor_id, **parameters)

    inputs = Inputs(db, run.last_load_id)
    approach = stored_settings(db, run.run_id).get("capital_approach", "")
    is_headline = f"model = '{headline.MODEL}' AND basis = '{headline.BASIS}' AND confidence = :level"
    is_leading_distance = f"model = '{headline.DISTANCE_MODEL}' AND method = '{headline.DISTANCE_METHOD}'"
    obligors = inputs.read("obligors")
    tables = {
        "obligors": obligors,
        "large_exposures": _as_large_exposure(db, run, obligor_id, obligors),
        "actions": inputs.read("ratings", run.book_as_of or run.as_of).query("obligor_id == @obligor_id"),
        "ratings": own_rows("v_ratings"),
        "book": own_rows("v_book"),
        "exposures": own_rows("v_exposures"),
        "allowances": own_rows("v_allowances"),
        "capital": own_rows("v_regulatory_capital", "approach = :approach", approach=approach),
        "contributions": own_rows("v_risk_contributions", is_headline, level=report.confidence),
        "distances": own_rows("v_obligor_distance", is_leading_distance),
        "guarantees": view_rows(db, "v_book", f"{listed([run.run_id])} AND guarantor_id = :id", id=obligor_id),
        "exclusions": own_rows("v_exclusions", listed([run.run_id])),
        "flags": own_rows("v_flags", listed([run.run_id])),
        "run_settings": view_rows(db, "v_run_settings", listed([run.run_id])),
        "capital_rules": view_rows(db, "v_capital_rules", listed([run.run_id])),
        "portfolio_risk": view_rows(db, "v_portfolio_risk", listed([run.run_id])),
    }
    if all(tables[name].empty for name in ("ratings", "book", "exposures", "distances", "guarantees")):
        raise InputError(f"run {run.run_id} has no obligor {obligor_id!r}{_ids_like(obligor_id, tables['obligors'])}")
    notes = []
    if len(comparable) < len(earlier):
        shown = f"Of {len(earlier):,} earlier runs, {len(comparable)} are shown"
        notes.append(f"{shown}: an even choice of those that are not pruned, and are in this currency")
    return replace(report, tables=tables, notes=notes)


def _as_large_exposure(db: Database, run: Run, obligor_id: str, obligors: pd.DataFrame) -> pd.DataFrame:
    """Its group's row of v_large_exposures, or else its own."""
    groups = obligors.loc[obligors["obligor_id"] == obligor_id, "group_id"].dropna()
    if groups.empty:
        return read_result(db, "large_exposures", run.run_id, group_id=obligor_id, is_group=0)
    return read_result(db, "large_exposures", run.run_id, group_id=groups.item(), is_group=1)


def _ids_like(text: str, obligors: pd.DataFrame) -> str:
    """A suggestion, if the text is part of any obligor's id or name."""
    holds_it = [obligors[name].str.contains(text, case=False, regex=False, na=False) for name in ("obligor_id", "name")]
    found = obligors.loc[holds_it[0] | holds_it[1], "obligor_id"].head(3)
    return f"; did you mean {' or '.join(found)}?" if len(found) else "; see v_book for the ids"

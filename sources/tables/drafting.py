"""From a sheet and its layout to a draft: drops what is not data, applies --where, and unfolds wide tables."""

import re

import numpy as np
import pandas as pd

from ...errors import InputError
from ..formats.files import cell_text
from ..formats.sheet import Sheet
from ..formats.text import UNEVEN
from ..options import ReadOptions
from .draft import Draft, Fault
from .fred_series import known_series
from .headers import currency_of, plain, tenor_years, unit_of
from .layouts import Layout
from .numbers import is_missing

_REMARK = re.compile(r"(?i)[*#©†(`]|(sources?|notes?|footnotes?|generated|exported|printed|copyright|confidential)\b")
_TOTAL = re.compile(r"(?i)(grand )?(totals?|sum|average|mean):?")


def as_text(column: pd.Series) -> pd.Series:
    return column.fillna("") if isinstance(column.dtype, pd.StringDtype) else column.map(cell_text).astype("str")


def _data_rows(body: pd.DataFrame, layout: Layout, notes: list[str]) -> pd.DataFrame:
    """Without blank rows, repeats of the header, and the remarks and totals under the table."""
    filled, repeats = np.zeros(len(body), dtype=np.int32), np.ones(len(body), dtype=bool)
    for place, column in body.items():
        if isinstance(column.dtype, pd.StringDtype):
            body[place] = column = column.fillna("").str.strip()
            filled += (column != "").to_numpy()
        else:
            filled += column.notna().to_numpy()
        if repeats.any():
            repeats &= (column == layout.header[place]).to_numpy() if column.dtype == "str" else False
    keep = (filled > 0) & ~repeats
    if repeats.any():
        notes.append(f"{repeats.sum()} repeats of the header skipped")
    for at in np.flatnonzero(keep)[:-50:-1]:
        cells = [text for text in map(cell_text, body.iloc[at]) if text]
        marked = bool(_REMARK.match(cells[0]))
        apart = not filled[max(at - 5, 0) : at].all() and not (filled[max(at - 5, 0) : at] > 1)[-1:].any()
        sentence = " " in cells[0] and (apart or layout.kind.name not in ("obligors", "scale"))
        remark = (len(cells) == 1 and (marked or sentence)) or (
            marked and " " in cells[0] and len(cells) < filled.max()
        )
        if not (remark or (_TOTAL.fullmatch(cells[0]) and (len(cells) < filled.max() or layout.across))):
            break
        keep[at] = False
        notes.append(f"row {body.index[at]} is not data: {cells[0][:50]!r}")
    comments = keep & (filled == 1) & (layout.kind.name != "obligors")
    if comments.any():
        keep[comments] = ~as_text(body[0][comments]).str.startswith("#").to_numpy()
    return body if keep.all() else body[keep]


def _filtered(body: pd.DataFrame, layout: Layout, options: ReadOptions, notes: list[str]) -> pd.DataFrame:
    plains = [plain(heading) for heading in layout.header]
    for heading, wanted in options.where.items():
        if plain(heading) not in plains:
            raise InputError(f"--where names the column {heading!r}, but the header is {', '.join(layout.header)}")
        cells = as_text(body[plains.index(plain(heading))])
        chosen = cells.str.casefold().isin(wanted.casefold().split("|"))
        if not chosen.any():
            raise InputError(f"no row has {heading}={wanted}; that column holds {', '.join(cells.unique()[:10])}")
        notes.append(f"{(~chosen).sum():,} rows left out by --where {heading}={wanted}")
        body = body[chosen]
    if layout.kind.name == "ratings" and "ratingtypeterm" in plains:
        short = as_text(body[plains.index("ratingtypeterm")]).str.contains(r"(?i)short|^st\b")
        notes += [f"{short.sum():,} short-term ratings left out"] if short.any() else []
        body = body[~short]
    return body


def _currencies(body: pd.DataFrame, layout: Layout, places: dict[str, int]) -> set[str]:
    found = {currency for place in places.values() if (currency := currency_of(layout.header[place]))}
    for place, heading in enumerate(layout.header):
        if plain(heading) in ("currency", "ccy", "currencycode"):
            cells = as_text(body[place]).str.upper()
            distinct = set(cells.unique()) - {""}
            # Different obligors may be rated in different currencies, but one obligor's two series must not mix.
            rated = layout.kind.name in ("ratings", "obligors") and "obligor_id" in places
            if len(distinct) > 1 and not (rated and cells.groupby(body[places["obligor_id"]]).nunique().max() == 1):
                raise InputError(
                    f"column {heading} mixes currencies ({', '.join(sorted(distinct))}). Convert the file to one, "
                    f"or keep one with --where {heading}={min(distinct)}"
                )
            found |= set() if rated else distinct
    return found


def drafted(sheet: Sheet, layout: Layout, file: str, options: ReadOptions) -> Draft:
    header, notes = layout.header, list(sheet.notes)
    if any(map(any, sheet.head[: layout.start - 1])) and header == sheet.head[layout.start - 1]:
        notes.append(f"the header is on row {layout.start}")
    body = _filtered(_data_rows(sheet.body(layout.start), layout, notes), layout, options, notes)
    uneven = (body[len(header) - 1] == UNEVEN).to_numpy()
    reason = f"does not have the header's {len(header)} cells; is a separator unquoted, or the file cut short?"
    faults = [Fault(file, row, None, None, reason) for row in body.index[uneven]]
    body = body[~uneven] if faults else body

    places = {}
    for name, candidates in layout.columns.items():
        twins = [place for place in candidates if plain(header[place]) == plain(header[candidates[0]])]
        if len(twins) > 1 and not body[twins[0]].equals(body[twins[1]]):
            raise InputError(f"two columns are headed {header[twins[0]]!r}; rename one")
        places[name] = next((p for p in candidates[:-1] if (as_text(body[p]) != "").all()), candidates[-1])
        places[name] = places[name] if name == "obligor_id" else candidates[0]
    cells = pd.DataFrame({name: body[place] for name, place in places.items()}, body.index).assign(**layout.values)
    headers = {name: header[place] or "1" for name, place in places.items()}
    notes += [f"{name.strip('_')} is column {text!r}" for name, text in headers.items() if plain(text) != plain(name)]
    notes += [f"{name} is {value} throughout" for name, value in layout.values.items()]
    unused = [
        heading for place, heading in enumerate(header) if heading and place not in (*places.values(), *layout.across)
    ]
    if unused:
        notes.append(
            f"columns not used: {', '.join(unused[:8])}" + (f" and {len(unused) - 8} more" * (len(unused) > 8))
        )
    if layout.kind.name == "ratings" and "ratingactionclass" in map(plain, header):
        action = as_text(body[list(map(plain, header)).index("ratingactionclass")]).str.upper()
        cells["rating"] = as_text(cells["rating"]).mask(action.isin(("WE", "WO")), "NR")

    draft = Draft(file, _unfolded(cells, body, layout) if layout.across else cells, headers, notes=notes, faults=faults)
    draft.units = {name: unit for name, heading in headers.items() if (unit := unit_of(heading))}
    draft.currencies = _currencies(body, layout, places)
    draft.rates = {"paryield": "par", "yield": "yield"}.get(plain(headers.get("rate", headers.get("spread", ""))))
    if layout.across:
        labels = {label for label, _ in layout.across.values()}
        _describe_wide(draft, layout, sheet, len(body) * len(labels) - len(draft.cells))
    return draft


def _unfolded(keys: pd.DataFrame, body: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    """One row for each filled cell. A matrix keeps its empty cells, which are zeros."""
    by_label: dict[str, dict[str, int]] = {}
    for place, (label, name) in layout.across.items():
        if by_label.setdefault(label, {}).setdefault(name, place) != place:
            raise InputError(f"two columns are headed {layout.header[place]!r}; rename one")
    typed = all(body[place].dtype.kind == "f" for place in layout.across)
    parts = []
    for label, places in by_label.items():
        series, first = known_series(label), next(iter(places.values()))
        part = keys.assign(**{name: body[p] if typed else as_text(body[p]) for name, p in places.items()})
        if layout.label not in layout.values:
            part[layout.label] = series.name if series and layout.label != "obligor_id" else label
        part["_header"] = layout.header[first]
        parts.append(part[~np.all([is_missing(part[name]) for name in places], axis=0) | (layout.label == "to_rating")])
    return pd.concat(parts)


def _describe_wide(draft: Draft, layout: Layout, sheet: Sheet, empty: int) -> None:
    headings, name = [layout.header[place] for place in layout.across], next(iter(layout.across.values()))[1]
    draft.layout = "wide"
    draft.notes += [f"{empty:,} empty cells give no row"] if empty else []
    draft.notes.append(
        f"one column for each {layout.label}: {headings[0]}" + f" to {headings[-1]}" * (len(headings) > 1)
    )
    series = [known_series(heading) for heading in headings] if layout.label != "obligor_id" else [None]
    units = {"percent" if known else unit_of(heading) for heading, known in zip(headings, series, strict=False)}
    rates = {known and known.rates for known in series}
    # The Treasury's own headings, such as "1 Mo" and "30 Yr", are on par yields in percent.
    if layout.label == "tenor" and {"1 Yr", "10 Yr"} <= set(headings) and any(h.endswith(" Mo") for h in headings):
        units, rates = {"percent"}, {"par"}
    if len(units) > 1 or len(rates) > 1:
        raise InputError("its columns are in different units, or hold different kinds of rate; split the file")
    titles = " ".join(cell for row in sheet.head[: layout.start - 1] for cell in row)
    if unit := units.pop() or ("percent" if re.search(r"(?i)\(%\)|in percent|, %", titles) else None):
        draft.units[name] = unit
    draft.rates = "yield" if "_risk_free" in draft.cells else rates.pop()
    if layout.label == "tenor":
        draft.cells["tenor"] = draft.cells["tenor"].map(
            {text: tenor_years(text) for text in draft.cells["tenor"].unique()}
        )

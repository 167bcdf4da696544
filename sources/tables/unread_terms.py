"""A tape's unused columns that seem to bear on its risk. None is guessed at, so each is a warning."""

import re
from typing import NamedTuple

from .headers import plain
from .page import Page

_SAYS_NOTHING = re.compile(r"(?i)|n|no|false|none|n/?a|-|\W?0*[.,]?0*\s*%?")
_SAYS_DEFAULT = re.compile(r"(?i)(in )?default(ed)?|non.?perform.*|npl|npe|written.?off|charged?.?off|non.?accrual")


class _Term(NamedTuple):
    heading: str
    """A pattern over the plain heading."""
    unless_given: tuple[str, ...]
    """Our columns that would say the same."""
    effect: str


_STAYS_PERFORMING = "no loan is in default by it. Give such obligors a default grade, or a PD of 1"
_TERMS = (
    _Term(r"(is|in)?default(ed)?(flag|ind|indicator)?|nonaccrual.*|np[le](flag)?", (), _STAYS_PERFORMING),
    _Term(
        r"(months?|payments|instal+ments)(inarrears|pastdue|overdue|delinquent)",
        ("days_past_due",),
        "no loan is past due. Give a column days_past_due",
    ),
    _Term(
        r"guaranteed?(amount|value|percentage)?",
        ("guaranteed_share",),
        "any guarantor covers all of its loan. Name a share with --map guaranteed_share=THEIRS",
    ),
    _Term(r"(collateral|coll)(currency|ccy)", (), "collateral is taken to be in its loan's currency. Convert it"),
    _Term(r"balloon.*|residual(value|amount)?", ("balloon",), "no loan has a balloon. Give it as an amount"),
    _Term(
        r"(undrawn|unused|unutili[sz]ed|undisbursed|unfunded|available).*",
        ("undrawn", "limit"),
        "nothing is undrawn. Name its amount with --map undrawn=THEIRS",
    ),
    _Term(
        r"participations?sold.*|soldparticipations?",
        (),
        "each balance counts in full. Take off what is sold, if it is not already",
    ),
)


def warn_of_unread_terms(page: Page) -> None:
    """A column that only says no, or 0, changes nothing."""
    for place, heading in page.unused.items():
        effect = _effect_of(page, place)
        if effect:
            page.warnings.append(f"column {heading} is not used, so {effect}")


def _effect_of(page: Page, place: int) -> str | None:
    heading = plain(page.heading(place))
    if heading.endswith("status") and any(map(_SAYS_DEFAULT.fullmatch, page.text(place).unique())):
        return f"{_STAYS_PERFORMING}, and leave out what is written off with --where"
    settled = {*page.places, *page.options.columns}
    for term in _TERMS:
        if re.fullmatch(term.heading, heading) and settled.isdisjoint(term.unless_given):
            return None if all(map(_SAYS_NOTHING.fullmatch, page.text(place).unique())) else term.effect
    return None

"""Reads an import's sources in the order in which one may rest on another: scales, then tapes, then the rest."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...errors import InputError
from ...kinds import FILE_KINDS, Kind
from ...ratings import LETTER_SCALE, Scale
from ...sources import Reading, kind_in_name, part_of, parts_of_tape, read_among_others, scale_of_tapes, source_name
from .requests import Request

_BY_AGENCY_GRADE = ("matrices", "spreads", "default_rates", "indicators")
"""The kinds that may be in an agency's symbols beside a master scale with PDs."""
_BOOK_OF_0_1_0 = ("exposure_id", "obligor_id", "amount", "coupon", "maturity")
_Outcomes = dict[int, Reading | InputError]
"""By the request's position."""


@dataclass(frozen=True)
class Readings:
    """What the sources gave."""

    scale: Scale
    """The master scale after this import, or else the letter scale."""
    of_files: list[Reading]
    """One for each source that could be read."""
    of_kinds: list[Reading]
    """The same with each tape in its parts, so that each is of a kind that is stored."""
    errors: list[InputError]
    """One for each source that could not."""


def read_all(requests: Sequence[Request], stored_scale: Scale) -> Readings:
    """A file whose name does not give its kind may be a tape, and so is read with the tapes."""
    scales = _read_those(requests, stored_scale, named=("scale",))
    given_scale = _last_scale(scales, stored_scale)
    unnamed = _read_those(requests, given_scale, named=("tape", None))
    tapes = _of_kind(unnamed, "tape")
    parts, scale = _tapes_in_parts(list(tapes.values()), _last_scale(unnamed, given_scale))

    # What was read on a scale that has since changed is read again.
    outcomes = scales | (unnamed if scale is given_scale else {}) | tapes
    for position, request in enumerate(requests):
        if position not in outcomes:
            outcomes[position] = _outcome(request, scale)
    in_order = [outcomes[position] for position in range(len(requests))]
    readings = [outcome for outcome in in_order if isinstance(outcome, Reading)]
    return Readings(
        scale=scale,
        of_files=readings,
        of_kinds=parts + [reading for reading in readings if reading.kind.name != "tape"],
        errors=[outcome for outcome in in_order if isinstance(outcome, InputError)],
    )


def _named_kind(request: Request) -> str | None:
    if request.kind is not None and request.kind not in FILE_KINDS:
        raise InputError(f"there is no kind {request.kind!r}; the kinds are {', '.join(FILE_KINDS)}")
    return request.kind or kind_in_name(source_name(request.source))


def _read_those(requests: Sequence[Request], scale: Scale, named: tuple[str | None, ...]) -> _Outcomes:
    return {position: _outcome(each, scale) for position, each in enumerate(requests) if _named_kind(each) in named}


def _of_kind(outcomes: _Outcomes, kind: str) -> dict[int, Reading]:
    return {at: each for at, each in outcomes.items() if isinstance(each, Reading) and each.kind.name == kind}


def _last_scale(outcomes: _Outcomes, otherwise: Scale) -> Scale:
    sound = [reading for reading in _of_kind(outcomes, "scale").values() if not reading.faults]
    return Scale.from_frame(sound[-1].rows) if sound else otherwise


def _outcome(request: Request, scale: Scale) -> Reading | InputError:
    """Beside a master scale with PDs, a table by grade is on whichever scale makes more of it."""
    on_own = _attempt(request, scale)
    kind = on_own.kind.name if isinstance(on_own, Reading) else _named_kind(request)
    if scale.pds is None or kind not in (*_BY_AGENCY_GRADE, None):
        return on_own
    on_letters = _attempt(request, LETTER_SCALE)
    if isinstance(on_letters, InputError) or on_letters.kind.name not in _BY_AGENCY_GRADE:
        return on_own
    return on_letters if isinstance(on_own, InputError) or len(on_letters.rows) > len(on_own.rows) else on_own


def _attempt(request: Request, scale: Scale) -> Reading | InputError:
    kind = None if request.kind is None else FILE_KINDS[request.kind]
    outcome = _read_as(kind, request, scale)
    if isinstance(outcome, Reading) and outcome.from_tape and outcome.faults and kind is None:
        return _book_alone(outcome, request, scale) or outcome
    return outcome


def _book_alone(tape: Reading, request: Request, scale: Scale) -> Reading | None:
    """A book under our own headings loads as it did in release 0.1.0, if only its PDs or products are at fault."""
    has_our_headings = all(tape.headings.get(name) == name for name in _BOOK_OF_0_1_0)
    at_fault = {fault.file_column for fault in tape.faults}
    is_meant_as_tape = _named_kind(request) == "tape" and (tape.gives("rating") or tape.gives("pd"))
    if is_meant_as_tape or not has_our_headings or not at_fault <= set(map(tape.heading, ("pd", "product"))):
        return None
    book = _read_as(FILE_KINDS["exposures"], request, scale)
    if isinstance(book, InputError):
        return None
    warning = "it has faults as a tape, so its book is read alone, with no grades or obligors. --kind tape shows them"
    return replace(book, warnings=[*book.warnings, warning])


def _read_as(kind: Kind | None, request: Request, scale: Scale) -> Reading | InputError:
    try:
        return read_among_others(request.source, kind, request.options, scale)
    except InputError as error:
        return error


def _tapes_in_parts(tapes: list[Reading], scale: Scale) -> tuple[list[Reading], Scale]:
    """With the scale that they leave. What is found about that is told with the first tape."""
    if not tapes:
        return [], scale
    made = scale_of_tapes(tapes, master=None if scale is LETTER_SCALE else scale)
    first, *others = tapes
    first = replace(
        first,
        notes=[*first.notes, *made.notes],
        warnings=[*first.warnings, *made.warnings],
        faults=[*first.faults, *made.faults],
    )
    if made.rows is not None:
        scale = Scale.from_frame(made.rows)
    parts = [part for tape in (first, *others) for part in (*parts_of_tape(tape, scale), *tape.beside)]
    if made.rows is not None:
        parts.append(part_of(first, "scale", made.rows))
    return parts, scale

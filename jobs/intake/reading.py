"""Reads an import's sources in the order in which one may rest on another: scales, then tapes, then the rest."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ...errors import InputError
from ...kinds import FILE_KINDS
from ...ratings import LETTER_SCALE, Scale
from ...sources import Reading, kind_in_name, part_of, parts_of_tape, read_among_others, scale_of_tapes, source_name
from .requests import Request

_BY_AGENCY_GRADE = ("matrices", "spreads", "default_rates", "indicators")
"""The kinds that may be in an agency's symbols beside a master scale with PDs."""


@dataclass
class Readings:
    """What the sources gave."""

    scale: Scale
    """The master scale after this import, or else the letter scale."""
    of_files: list[Reading] = field(default_factory=list)
    """One for each source that could be read."""
    of_kinds: list[Reading] = field(default_factory=list)
    """The same with each tape in its parts, so that each is of a kind that is stored."""
    errors: list[InputError] = field(default_factory=list)
    """One for each source that could not."""


def read_all(requests: Sequence[Request], stored_scale: Scale) -> Readings:
    """A file whose name does not give its kind may be a tape. If it is not, and a tape changes the scale, it is read
    again."""
    for request in requests:
        if request.kind is not None and request.kind not in FILE_KINDS:
            raise InputError(f"there is no kind {request.kind!r}; the kinds are {', '.join(FILE_KINDS)}")
    named_kinds = [request.kind or kind_in_name(source_name(request.source)) for request in requests]
    scale = stored_scale
    outcomes: dict[int, Reading | InputError] = {}
    for first_kinds in (("scale",), ("tape", None)):
        for position in (position for position, kind in enumerate(named_kinds) if kind in first_kinds):
            outcomes[position] = outcome = _outcome(requests[position], scale)
            if isinstance(outcome, Reading) and outcome.kind.name == "scale" and not outcome.faults:
                scale = Scale.from_frame(outcome.rows)

    tapes = {position: each for position, each in outcomes.items() if _is_tape(each)}
    parts, scale_after = _tapes_in_parts([tape for tape in tapes.values() if isinstance(tape, Reading)], scale)
    found = Readings(scale_after, of_kinds=parts)
    for position, request in enumerate(requests):
        is_settled = position in tapes or named_kinds[position] == "scale"
        if position not in outcomes or (scale_after is not scale and not is_settled):
            outcomes[position] = _outcome(request, scale_after)
        outcome = outcomes[position]
        if isinstance(outcome, InputError):
            found.errors.append(outcome)
            continue
        found.of_files.append(outcome)
        if position not in tapes:
            found.of_kinds.append(outcome)
    return found


def _is_tape(outcome: Reading | InputError) -> bool:
    return isinstance(outcome, Reading) and outcome.kind.name == "tape"


def _outcome(request: Request, scale: Scale) -> Reading | InputError:
    """Beside a master scale with PDs, a table by grade is on whichever scale makes more of it."""
    on_own = _attempt(request, scale)
    if scale.pds is None or (isinstance(on_own, Reading) and on_own.kind.name not in _BY_AGENCY_GRADE):
        return on_own
    on_letters = _attempt(request, LETTER_SCALE)
    if isinstance(on_letters, InputError) or on_letters.kind.name not in _BY_AGENCY_GRADE:
        return on_own
    return on_letters if isinstance(on_own, InputError) or len(on_letters.rows) > len(on_own.rows) else on_own


def _attempt(request: Request, scale: Scale) -> Reading | InputError:
    kind = None if request.kind is None else FILE_KINDS[request.kind]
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
        notes=first.notes + made.notes,
        warnings=first.warnings + made.warnings,
        faults=first.faults + made.faults,
    )
    if made.rows is not None:
        scale = Scale.from_frame(made.rows)
    parts = [part for tape in (first, *others) for part in (*parts_of_tape(tape, scale), *tape.beside)]
    if made.rows is not None:
        parts.append(part_of(first, "scale", made.rows))
    return parts, scale

"""What a user can say about a file when the file does not say it."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..errors import InputError

UNITS = {"fraction": 1, "percent": 100, "bp": 10_000, "counts": 1}
"""What a number in each unit is divided by when it is read. A matrix's counts wait for their rows' sums."""
RATES = ("zero", "par", "continuous", "yield", "spread", "as-given")
SECTOR_LEVELS = ("top", "2", "3", "4", "code")
FROM_NAME = "from-name"
"""As --value's date: the one in the file's name."""
# The options of the command line, each with its field.
_PAIRS = {"map": "columns", "value": "values", "where": "where", "unit": "units", "sector": "sector_table"}
_TEXTS = ("sheet", "date-format", "decimal", "encoding", "rates", "sectors", "portfolio")
_SWITCHES = ("rescale", "skip-bad")


class Flag(NamedTuple):
    """One option as the command line has it: --map amount=Drawn is ("map", "amount=Drawn")."""

    name: str
    value: str = ""


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The options of an import. Whatever is left out is inferred from the file, or asked for if it is in doubt."""

    columns: Mapping[str, str] = field(default_factory=dict)
    """--map: our column's name to the file's, or to several parted by |. With "", no column is used for it."""
    values: Mapping[str, str] = field(default_factory=dict)
    """--value: one value for a column that the file lacks, or for the empty cells of one that it has."""
    where: Mapping[str, str] = field(default_factory=dict)
    """--where: keep the rows whose cell in the file's column is this, or one of these parted by |."""
    units: Mapping[str, str] = field(default_factory=dict)
    """--unit: fraction, percent, bp or counts, by our column's name; the key "" stands for every rate."""
    words: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """--word: by our column's name, the file's words and ours for them."""
    missing: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """--missing: by our column's name, the values that mean "not given"."""
    sectors: str | None = None
    """How far industry codes are rolled up: top, code, or the number of digits to keep."""
    sector_table: Mapping[str, str] = field(default_factory=dict)
    """The sector of each industry code, or of each code that begins so."""
    portfolio: str | None = None
    """The one portfolio that a book's rows are, and replace."""
    sheet: str | None = None
    """A workbook's sheet, by its name or by its number from 1."""
    date_format: str | None = None
    """As in %d/%m/%Y or DD/MM/YYYY; or excel, sas or unix, for dates that are counts of days."""
    decimal: str | None = None
    """The decimal mark: a full stop or a comma."""
    encoding: str | None = None
    rates: str | None = None
    """Curves: zero, par or continuous. Spreads: yield or spread. Exchange rates: as-given."""
    rescale: bool = False
    """Rescale a matrix's rows that miss 1 by more than their rounding."""
    skip_bad: bool = False
    """Load the good rows, and keep the others as rejected."""

    def __post_init__(self) -> None:
        for unit in self.units.values():
            _check_choice("--unit", unit, tuple(UNITS))
        _check_choice("--rates", self.rates, RATES)
        _check_choice("--decimal", self.decimal, (".", ","))
        _check_choice("--sectors", self.sectors, SECTOR_LEVELS)
        for name, values in self.missing.items():
            if isinstance(values, str) or not isinstance(values, Iterable):
                raise InputError(f"missing values are a list for each column, as in {{{name!r}: [{values!r}]}}")
        if self.portfolio is not None and not self.portfolio.strip():
            raise InputError("--portfolio needs a name")

    @classmethod
    def from_flags(cls, flags: Iterable[Flag]) -> "ReadOptions":
        """Of two that say the same thing differently, the later stands."""
        found: dict[str, Any] = {"words": {}, "missing": {}, **{name: {} for name in _PAIRS.values()}}
        for name, text in flags:
            if name in _PAIRS:
                subject, value = _pair(name, text if name != "unit" or "=" in text else f"={text}")
                found[_PAIRS[name]][subject] = value
            elif name == "word":
                column, colon, words = text.partition(":")
                theirs, equals, ours = words.rpartition("=")
                if not (colon and equals):
                    raise InputError(f"--word {text}: write it as COLUMN:THEIRS=OURS, as in product:RCF=commitment")
                found["words"].setdefault(column.strip(), {})[theirs.strip()] = ours.strip()
            elif name == "missing":
                column, value = _pair(name, text)
                found["missing"].setdefault(column, []).append(value)
            else:
                found[name.replace("-", "_")] = True if name in _SWITCHES else text
        return cls(**found)

    def flags(self) -> list[Flag]:
        """The same as the command line has them. A sector table has an entry ``sector`` for each of its rows."""
        flags = []
        for name, field_name in _PAIRS.items():
            pairs = getattr(self, field_name).items()
            flags += [Flag(name, f"{subject}={value}" if subject else value) for subject, value in pairs]
        for column, words in self.words.items():
            flags += [Flag("word", f"{column}:{theirs}={ours}") for theirs, ours in words.items()]
        for column, values in self.missing.items():
            flags += [Flag("missing", f"{column}={value}") for value in values]
        for name in (*_TEXTS, *_SWITCHES):
            given = getattr(self, name.replace("-", "_"))
            if given:
                flags.append(Flag(name, "" if name in _SWITCHES else str(given)))
        return flags

    def with_flags(self, flags: Iterable[Flag]) -> "ReadOptions":
        """These options and then those."""
        return self.from_flags([*self.flags(), *flags])

    def unit_for(self, column: str) -> str | None:
        """What --unit says of one of our columns. Counts that name no column are a matrix's alone."""
        for_all = self.units.get("")
        if for_all == "counts" and column != "probability":
            for_all = None
        return self.units.get(column) or for_all

    def rates_for(self, kind: str) -> str | None:
        """What --rates says of this kind. In one import it may be meant for any of three."""
        meant_for = {"yield": "spreads", "spread": "spreads", "as-given": "fx_rates"}.get(self.rates or "", "curves")
        return self.rates if kind == meant_for else None


class Unsettled(InputError):
    """A refusal that further options would settle."""

    def __init__(self, message: str, remedies: Sequence[Flag] = (), stand_ins: Sequence[Flag] | None = None) -> None:
        """``remedies`` are shown, with capitals for what only the user knows. On ``stand_ins``, which are the remedies
        unless given, the reading goes on to find the file's other doubts."""
        super().__init__(message)
        self.remedies = list(remedies)
        self.stand_ins = self.remedies if stand_ins is None else list(stand_ins)


def _pair(option: str, text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"--{option} {text}: write it as NAME=VALUE")
    return name.strip(), value.strip()


def _check_choice(option: str, given: str | None, allowed: Collection[str]) -> None:
    if given is not None and given not in allowed:
        raise InputError(f"{option} is {given!r}; it must be one of {' '.join(allowed)}")

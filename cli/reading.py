"""The options that say how a file is read, and the command that would settle a refusal."""

import shlex
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..errors import InputError
from .app import typed_arguments
from .options import pairs

if TYPE_CHECKING:
    from ..sources import Flag, ReadOptions

_BLANKS = ("CODE", "DATE", "OURS", "THEIRS")
"""What a suggested option has for a value that only the user knows."""

Repeated = list[str] | None
Map = Annotated[Repeated, typer.Option("--map", metavar="OURS=THEIRS", help="Which of the file's columns is ours.")]
Value = Annotated[
    Repeated, typer.Option(metavar="COLUMN=VALUE", help="For a column that the file lacks, or its empty cells.")
]
Where = Annotated[Repeated, typer.Option(metavar="THEIRS=VALUE", help="Keep only these rows.")]
Word = Annotated[Repeated, typer.Option(metavar="COLUMN:THEIRS=OURS", help="Our word for one of the file's.")]
Missing = Annotated[
    Repeated, typer.Option(metavar="COLUMN=VALUE", help='A value that means "not given", such as coupon=0.')
]
Unit = Annotated[Repeated, typer.Option(metavar="[COLUMN=]UNIT", help="fraction, percent, bp, or counts for a matrix.")]
Sectors = Annotated[
    str | None,
    typer.Option(metavar="LEVEL|FILE", help="Roll industry codes up to top, 2, 3, 4 or code; or by your table."),
]
Mapping = Annotated[str | None, typer.Option(metavar="NAME", help="Read with the options saved so.")]
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="A workbook's sheet, by name or by number from 1.")]
DateFormat = Annotated[
    str | None, typer.Option(metavar="PATTERN", help="Such as %d/%m/%Y; or excel, sas or unix for day numbers.")
]
Decimal = Annotated[str | None, typer.Option(metavar="MARK", help="The decimal mark: . or ,")]
Encoding = Annotated[str | None, typer.Option(metavar="NAME", help="Such as cp1250.")]


def read_options(
    *,
    columns: Repeated = None,
    value: Repeated = None,
    where: Repeated = None,
    word: Repeated = None,
    missing: Repeated = None,
    unit: Repeated = None,
    sectors: str | None = None,
    **as_they_are: Any,
) -> "ReadOptions":
    """From the options above, and any others that ``ReadOptions`` takes as they are typed."""
    from ..jobs.intake.requests import sector_table
    from ..sources import Flag, ReadOptions
    from ..sources.options import SECTOR_LEVELS

    is_table = sectors is not None and sectors not in SECTOR_LEVELS
    if is_table and not Path(str(sectors)).is_file():
        raise InputError(f"--sectors is {sectors!r}; it must be a file, or one of {' '.join(SECTOR_LEVELS)}")
    return ReadOptions(
        columns=pairs("--map", columns),
        values=pairs("--value", value),
        where=pairs("--where", where),
        units=pairs("--unit", [text if "=" in text else f"={text}" for text in unit or []]),  # "" is every column
        sectors=None if is_table else sectors,
        sector_table=sector_table(Path(str(sectors))) if is_table else {},
        **as_they_are,
    ).with_flags([*(Flag("word", text) for text in word or []), *(Flag("missing", text) for text in missing or [])])


@contextmanager
def suggesting() -> Iterator[None]:
    """A refusal that further options would settle ends with the command that has them."""
    from ..sources import Unsettled

    try:
        yield
    except Unsettled as refusal:
        if not refusal.remedies:
            raise
        raise InputError(f"{refusal}\n{_command_with(refusal.remedies)}") from None


def _command_with(remedies: Sequence["Flag"]) -> str:
    """The command as it was typed, and then the options that settle its doubts."""
    added = [part for name, value in remedies for part in (f"--{name}", value)]
    blanks = sorted({blank for blank in _BLANKS for _, value in remedies if value.endswith(f"={blank}")})
    to_fill = f", and put yours for {' and '.join(blanks)}" if blanks else ""
    return (
        f"Check the options at the end of this command{to_fill}:\n    xtreme {shlex.join([*typed_arguments(), *added])}"
    )

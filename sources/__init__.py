"""Files and web feeds in, checked tables out.

The data's path: ``feeds`` or a file gives bytes, ``formats`` makes them a grid, and ``tables`` a kind's rows.
"""

from ..file_names import date_in_name, kind_in_name
from .formats.files import file_bytes
from .merging import merged
from .options import Flag, ReadOptions, Unsettled
from .reading import NamedBytes, Reading, Source, check_options, first_rows, read_among_others, read_source, source_name
from .tables.draft import Fault, fault_lines
from .tables.money import distinct_currencies
from .tables.rates import spreads_from_yields
from .tape_scales import scale_of_tapes
from .tapes import part_of, parts_of_tape

__all__ = [
    "Fault",
    "Flag",
    "NamedBytes",
    "ReadOptions",
    "Reading",
    "Source",
    "Unsettled",
    "check_options",
    "date_in_name",
    "distinct_currencies",
    "fault_lines",
    "file_bytes",
    "first_rows",
    "kind_in_name",
    "merged",
    "part_of",
    "parts_of_tape",
    "read_among_others",
    "read_source",
    "scale_of_tapes",
    "source_name",
    "spreads_from_yields",
]

"""Whether a night will fit in memory."""

from pathlib import Path
from typing import NamedTuple

import psutil

from ...errors import XtremeError
from ...models.structural.kernels import TRADING_DAYS
from ...models.transition.years import year_spans
from ...settings import Settings
from ...store import Inputs
from ...wording import counted
from ..matrices import model_scale
from .recipe import Recipe

# Bytes at the night's peak, from benchmarks/scale.py. The loans' steps and the market's do not peak together.
_ANY_NIGHT = 450e6
_AN_EXPOSURE = 1300
_AN_EXPOSURE_AND_STATE = 24
_AN_EXPOSURE_AND_LEVEL = 220
_AN_EXPOSURE_BESIDE_THE_MARKET = 700
_A_PRICE = 15
_A_SCENARIO = 130
_DEFAULT_STATES_IN_ONE_YEAR = 15
_DEFAULT_STATES_IN_EACH_OF_SEVERAL = 4
_CONTROL_GROUPS = Path("/sys/fs/cgroup")


class NightSize(NamedTuple):
    """What a night's memory grows with."""

    exposures: int
    grades: int
    listed_firms: int


def refuse_if_too_large(inputs: Inputs, recipe: Recipe) -> None:
    """Raise if the night would need more memory than it can have. Its rows are counted, and none is read."""
    settings = recipe.settings
    size = NightSize(
        exposures=inputs.count_latest("exposures", recipe.book_date),
        grades=len(model_scale(inputs, settings.scale).grades),
        listed_firms=len(inputs.listed),
    )
    needed = bytes_needed(size, settings)
    room = bytes_available() if settings.memory_gb is None else settings.memory_gb * 1e9
    if needed <= room:
        return
    giver = "this machine has" if settings.memory_gb is None else "the setting memory_gb allows"
    raise XtremeError(
        f"a night of {counted(size.exposures, 'exposure')} and {counted(size.listed_firms, 'listed firm')} needs about "
        f"{needed / 1e9:.1f} GB of memory, but {giver} {room / 1e9:.1f} GB. Nothing was computed. Free some, or ask "
        "for fewer confidence levels or years of prices. To try all the same, set memory_gb higher"
    )


def bytes_needed(size: NightSize, settings: Settings) -> float:
    """An estimate of the process's peak."""
    years = len(year_spans(settings.horizon_years))
    default_states = _DEFAULT_STATES_IN_ONE_YEAR if years == 1 else _DEFAULT_STATES_IN_EACH_OF_SEVERAL * years
    of_one_exposure = (
        _AN_EXPOSURE
        + _AN_EXPOSURE_AND_STATE * (size.grades - 1 + default_states)
        + _AN_EXPOSURE_AND_LEVEL * len(settings.confidence)
    )
    for_loans = size.exposures * of_one_exposure + settings.scenarios * _A_SCENARIO
    prices = size.listed_firms * TRADING_DAYS * settings.years_of_prices
    for_market = size.exposures * _AN_EXPOSURE_BESIDE_THE_MARKET + prices * _A_PRICE
    return _ANY_NIGHT + max(for_loans, for_market)


def bytes_available() -> float:
    """What this process has and could get: the machine's free memory and swap, within any limit on its container."""
    on_machine = psutil.Process().memory_info().rss + psutil.virtual_memory().available + psutil.swap_memory().free
    return min([on_machine, *control_group_limits(Path("/proc/self/cgroup"), _CONTROL_GROUPS)])


def control_group_limits(membership: Path, root: Path) -> list[int]:
    """Linux's limits on the memory of this process's group and of those above it, as Docker and systemd set them."""
    if not membership.exists():
        return []
    files = []
    for line in membership.read_text().splitlines():
        _, controllers, name = line.split(":", maxsplit=2)
        group = Path(name.lstrip("/"))
        if controllers == "":
            files += [root / folder / "memory.max" for folder in (group, *group.parents)]
        elif "memory" in controllers.split(","):  # the first version of control groups
            files += [root / "memory" / folder / "memory.limit_in_bytes" for folder in (group, *group.parents)]
    limits = [file.read_text().strip() for file in files if file.exists()]
    return [int(limit) for limit in limits if limit.isdigit()]

"""Settings: from xtreme.toml, then XTREME_* variables, then --set key=value. An unknown key is an error."""

import difflib
import json
import os
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from .errors import InputError


def _as_list(value: Any) -> Any:
    if isinstance(value, str):
        return [part.strip() for part in value.strip("[]").split(",") if part.strip()]
    return [value] if isinstance(value, int | float) else value


Share = Annotated[float, Field(ge=0, le=1)]
Level = Annotated[float, Field(gt=0, lt=1)]
Levels = Annotated[
    tuple[Level, ...], BeforeValidator(_as_list), Field(min_length=1), AfterValidator(lambda v: tuple(sorted(set(v))))
]


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True)


class MethodSettings(_Strict):
    """The settings that change results. Every run stores them."""

    confidence: Levels = (0.95, 0.99, 0.999)
    """Levels of VaR and CVaR. Headlines, limits and buffers take the one nearest 99%, and the study the lowest."""
    scenarios: int = Field(100_000, ge=1_000)
    """Scenarios of the copula simulation."""
    seed: int = Field(0, ge=0, lt=2**63)
    """Seed of every simulation."""
    distribution: str = "normal"
    """The copula's law, such as normal or t:5."""
    asset_correlation: Share | None = None
    """One flat correlation between all obligors, in place of the estimated ones."""
    sector_correlation: dict[str, Share] = {}
    """Correlation within the named sectors, in place of the estimated one."""
    factor_correlation: Share | None = None
    """One correlation between all sector factors, in place of the estimated ones."""
    scale: Literal["auto", "letter", "notch"] = "auto"
    """The grades to model on. auto is the imported master scale if there is one, else letter."""
    seniority: Literal[
        "senior secured", "senior unsecured", "senior subordinated", "subordinated", "junior subordinated"
    ] = "senior unsecured"
    """For exposures with neither lgd nor seniority."""
    random_recovery: bool = False
    """Let the copula draw recoveries with their seniority's stdev. An exposure's own lgd_sd is always used."""
    recovery_correlation: Share = 0.0
    """How far random recoveries fall with the obligor's factor."""
    min_sector_firms: int = Field(5, ge=2)
    """Priced firms that a sector needs for its own factor and loading."""
    tail_confidence: Level = Field(0.95, gt=0.5)
    """Level of CStdev, of Xtreme-Q's CDD and of equity VaR."""
    merton_estimator: Literal["kmv", "duan", "two_equation"] = "kmv"
    """How asset volatility is fitted."""
    drift: Literal["mean", "risk_free", "zero"] = "mean"
    """mu in the distance to default."""
    fallback_rate: float = Field(0.0, gt=-0.1, lt=1)
    """One-year risk-free rate for the Merton fit when no curve is stored. The run warns when it is used."""
    bank_liability_share: Share = 0.75
    """Share of total liabilities that is the default point where current liabilities are not reported."""
    filing_lag_days: int = Field(90, ge=0, le=3650)
    """Days until a balance sheet with no filed_on is known."""
    balance_sheet_days: int = Field(550, ge=1, le=36500)
    """Days after its period's end until a balance sheet is stale."""
    min_returns: int = Field(200, ge=20)
    """Daily returns that a fit needs."""
    price_days: int = Field(10, ge=0)
    """Greatest age of a firm's last price, and of its last price change, in days."""

    @property
    def lead_confidence(self) -> float:
        return min(self.confidence, key=lambda level: abs(level - 0.99))


class Settings(MethodSettings):
    """Every setting."""

    db: str = Field("xtreme.db", repr=False)
    """A SQLite file, or a postgresql:// URL."""
    threads: int | None = Field(None, ge=1)
    """Threads to compute on; every core if not set."""

    def method(self) -> dict[str, Any]:
        """The settings that change results, as JSON values."""
        return self.model_dump(mode="json", include=set(MethodSettings.model_fields))

    def changed(self, **values: Any) -> "Settings":
        return _validated(self.model_dump() | values, {})


def load_settings(assignments: Iterable[str] = (), file: Path | None = None) -> Settings:
    """Read ``file`` (else xtreme.toml, if it exists), then the environment, then ``key=value`` assignments."""
    values: dict[str, Any] = {}
    origins: dict[str, str] = {}
    path = file or Path("xtreme.toml")
    if file or path.exists():
        try:
            values = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        except (OSError, ValueError) as error:
            raise InputError(f"{path}: {error}") from error
        origins = dict.fromkeys(values, str(path))
    given = [
        (name.removeprefix("XTREME_").lower().split("__"), text, name)
        for name, text in os.environ.items()
        if name.startswith("XTREME_") and not name.startswith("XTREME_TEST_") and text
    ]
    for assignment in assignments:
        key, equals, text = assignment.partition("=")
        if not equals:
            raise InputError(f"--set {assignment}: write it as key=value")
        given.append((key.strip().split(".", 1), text.strip(), "--set"))
    for (key, *inner), text, origin in given:
        if inner:
            table = values.get(key)
            values[key] = (table if isinstance(table, dict) else {}) | {inner[0]: _parsed(text)}
        else:
            values[key] = _parsed(text)
        origins[key] = origin
    return _validated(values, origins)


def _parsed(text: str) -> Any:
    """Lists and tables are JSON, and "none" unsets. Pydantic reads everything else from its text."""
    if text.lower() in ("none", "null"):
        return None
    try:
        return json.loads(text) if text.startswith(("[", "{")) else text
    except ValueError:
        return text


def _validated(values: Mapping[str, Any], origins: Mapping[str, str]) -> Settings:
    try:
        return Settings.model_validate(values)
    except ValidationError as error:
        lines = []
        for fault in error.errors():  # the value is left out: it may hold a password
            name = ".".join(str(part) for part in fault["loc"])
            cause = fault["msg"].removeprefix("Value error, ")
            if fault["type"] == "extra_forbidden":
                near = difflib.get_close_matches(name, Settings.model_fields, 1)
                cause = "there is no such setting" + (f"; did you mean {near[0]}?" if near else "")
            origin = origins.get(name.partition(".")[0])
            lines.append(f"setting {name}{f' (from {origin})' if origin else ''}: {cause}")
        raise InputError("\n".join(lines)) from None

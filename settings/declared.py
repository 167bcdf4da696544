"""Every setting, with its default, its limits and its meaning. An unknown key is an error."""

import difflib
import json
from collections.abc import Iterator, Mapping
from datetime import date
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, SecretStr, ValidationError
from pydantic.fields import FieldInfo

from ..errors import InputError
from ..headline import headline_level
from ..models.book.conventions import LONGEST_PROJECTION, PERSISTENCE, USUAL_TERMS, WEIGHT_ROUNDING
from ..models.capital.rules import Approach, checked_overrides


def _as_list(value: Any) -> Any:
    """A list may be written a,b or [a, b], or as one bare number."""
    if isinstance(value, str):
        parts = [part.strip() for part in value.strip("[]").split(",")]
        return [part for part in parts if part]
    if isinstance(value, int | float):
        return [value]
    return value


def _split_at_spaces(value: Any) -> Any:
    return value.split() if isinstance(value, str) else value


def _sorted_distinct(levels: tuple[float, ...]) -> tuple[float, ...]:
    return tuple(sorted(set(levels)))


def _summing_to_one(weights: dict[str, float]) -> dict[str, float]:
    total = sum(weights.values())
    if weights and abs(total - 1) > WEIGHT_ROUNDING:
        raise ValueError(f"the weights of {', '.join(weights)} must sum to 1, but sum to {total:.6g}")
    return weights


Share = Annotated[float, Field(ge=0, le=1)]
Level = Annotated[float, Field(gt=0, lt=1)]
Levels = Annotated[tuple[Level, ...], BeforeValidator(_as_list), Field(min_length=1), AfterValidator(_sorted_distinct)]
Names = Annotated[tuple[str, ...], BeforeValidator(_as_list)]
Currency = Annotated[str, Field(pattern="^[A-Za-z]{3}$"), AfterValidator(str.upper)]
Laws = Annotated[tuple[str, ...], BeforeValidator(_split_at_spaces)]
FeedName = Literal["fred", "treasury", "edgar"]
CheckName = Literal[
    "stale_prices",
    "stale_curves",
    "stale_book",
    "stale_matrix",
    "excluded_share",
    "zero_pd",
    "past_due",
    "recovery_capped",
    "default_mode",
    "stale_rates",
    "borrowed_curves",
    "no_schedule",
    "weak_forecast",
    "bad_scenario",
    "scenario_start",
    "no_allowances",
    "ttc_allowances",
    "unprovided",
    "cvar_jump",
    "cvar_limit",
    "sector_limit",
    "obligor_limit",
    "large_exposure",
    "not_weighted",
]


class _Strict(BaseModel):
    """A frozen group of settings that refuses unknown keys. The text under each field is its meaning in the docs."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True)


class MethodSettings(_Strict):
    """The settings that change results. Every run stores them."""

    confidence: Levels = (0.95, 0.99, 0.999)
    """Levels of VaR and CVaR. Headlines, limits and buffers take the one nearest 99%, and the study the lowest."""
    scenarios: int = Field(default=100_000, ge=1_000)
    """Scenarios of the copula simulation."""
    seed: int = Field(default=0, ge=0, lt=2**63)
    """Seed of every simulation."""
    distribution: str = "normal"
    """The copula's law, such as normal or t:5."""
    model_risk_laws: Laws = ("t:5", "nig:1")
    """Further laws for the model-risk table; in a variable or --set, parted by spaces."""
    draws: int = Field(default=20_000, ge=100, le=10_000_000)
    """Draws for each obligor in the monte_carlo method."""
    currency: Currency | None = None
    """The reporting currency. If not set, the book's only one, or else the base of the stored exchange rates."""
    horizon_years: float = Field(default=1.0, ge=0.25, le=10)
    """The time that VaR and CVaR cover."""
    rollover: bool = False
    """Renew the loans that mature within the horizon, as a going concern would; and hold a projection's book level."""
    open_maturity_years: int = Field(default=1, ge=1, le=100)
    """The life of an exposure that has no maturity, or is past it."""
    default_days: int = Field(default=90, ge=1)
    """Days past due from which an exposure counts towards its obligor's default."""
    default_share: Share = 0.01
    """An obligor is in default once such exposures are over this share of its drawn balance."""
    pd_floor: float = Field(default=0.0, ge=0, lt=0.1)
    """The least one-year PD of any grade, such as Basel's 0.0005."""
    correlation_years: int = Field(default=7, ge=1, le=100)
    """Years of prices from which the copula on the TTC basis takes its correlations."""
    asset_correlation: Share | None = None
    """One flat correlation between all obligors, in place of the estimated ones."""
    sector_correlation: dict[str, Share] = {}
    """Correlation within the named sectors, in place of the estimated one."""
    factor_correlation: Share | None = None
    """One correlation between all sector factors, in place of the estimated ones."""
    scale: Literal["auto", "letter", "notch"] = "auto"
    """The grades to model on. auto is the imported master scale if there is one, else letter."""
    matrix_estimator: Literal["cohort", "duration", "aalen_johansen", "off"] = "cohort"
    """For the PIT matrix of a year that has neither an imported one nor default rates."""
    min_row_obligors: int = Field(default=30, ge=0)
    """A row of an estimated PIT matrix that rests on fewer is made up to this number with the TTC row."""
    seniority: Literal[
        "senior secured", "senior unsecured", "senior subordinated", "subordinated", "junior subordinated"
    ] = "senior unsecured"
    """For exposures with neither lgd nor seniority."""
    random_recovery: bool = False
    """Let the copula draw recoveries with their seniority's stdev. An exposure's own lgd_sd is always used."""
    recovery_correlation: Share = 0.0
    """How far random recoveries fall with the obligor's factor."""
    min_sector_firms: int = Field(default=5, ge=2)
    """Priced firms that a sector needs for its own factor and loading."""
    tail_confidence: Level = Field(default=0.95, gt=0.5)
    """Level of CStdev, of Xtreme-Q's CDD and of equity VaR."""
    quantile_levels: Levels = (0.5, 0.75, 0.9, 0.95, 0.99)
    """Levels of Xtreme-Q's betas and tail betas. 50% and tail_confidence are always among them."""
    benchmark_years: int = Field(default=7, ge=1, le=100)
    """Length of Xtreme-Q's benchmark window."""
    capital_ratio: Share = 0.05
    """Capital in normal times, as a share of assets."""
    watchlist_size: int = Field(default=20, ge=1)
    """Firms listed for the lowest DD, and as many more for the furthest fall."""
    merton_estimator: Literal["kmv", "duan", "two_equation"] = "kmv"
    """How asset volatility is fitted."""
    drift: Literal["mean", "risk_free", "zero"] = "mean"
    """mu in the distance to default."""
    fallback_rate: float = Field(default=0.0, gt=-0.1, lt=1)
    """The risk-free rate when no curve is stored, for floating loans and the Merton fit. The fit warns of it."""
    bank_liability_share: Share = 0.75
    """Share of total liabilities that is the default point where current liabilities are not reported."""
    filing_lag_days: int = Field(default=90, ge=0, le=3650)
    """Days until a balance sheet with no filed_on is known."""
    balance_sheet_days: int = Field(default=550, ge=1, le=36500)
    """Days after its period's end until a balance sheet is stale."""
    min_returns: int = Field(default=200, ge=20)
    """Daily returns that a fit needs."""
    price_days: int = Field(default=10, ge=0)
    """Greatest age of a firm's last price, and of its last price change, in days."""
    min_signal_firms: int = Field(default=30, ge=1)
    """Fitted firms that the forecast's signal needs. With fewer, it rests on last year's shift."""
    min_forecast_years: int = Field(default=5, ge=3)
    """Past years that the forecast and the scenarios' link need."""
    cycle_persistence: Share = PERSISTENCE
    """The weight that a year's matrix keeps in the next year's, once a forecast or a scenario has ended."""
    scenario_variables: Names = Field(default=USUAL_TERMS, min_length=1)
    """The terms of the scenarios' link: NAME for its mean over the year, change(NAME) or growth(NAME)."""
    scenario_weights: Annotated[dict[str, Share], AfterValidator(_summing_to_one)] = {}
    """The weight of each named scenario in the allowances. With none, they rest on the forecast."""
    projection_years: int | None = Field(default=None, ge=1, le=LONGEST_PROJECTION)
    """Years that projections cover; the longest scenario's if not set."""
    accounting: Literal["ifrs9", "cecl"] = "ifrs9"
    """Under cecl every performing exposure carries its lifetime loss, and what is cancellable and undrawn none."""
    withdrawn_ratings: Literal["dropped", "absorbing"] = "dropped"
    """In allowances: names whose rating is withdrawn fare as the others do, or else they leave and never default."""
    stage_days: int = Field(default=30, ge=0)
    """More days past due than this are stage 2."""
    stage_pd_ratio: float = Field(default=3.0, gt=1)
    """So is an annualised lifetime PD of at least this many times that of the grade at origination."""
    stage_high_pd: Share = 0.2
    """So is a grade that has fallen, to a one-year TTC PD over this."""
    stage_low_pd: Share = 0.003
    """Under this one-year TTC PD, neither of those tests applies."""
    capital_approach: Approach = "foundation"
    """Basel's approach that reports, projections and prices lead with: standardised, foundation or advanced."""
    tier1_capital: float | None = Field(default=None, gt=0)
    """In the reporting currency. Large exposures are measured against it."""
    basel: Annotated[dict[str, float], AfterValidator(checked_overrides)] = {}
    """Your supervisor's values for any of Basel's parameters, by name."""

    @property
    def years_of_prices(self) -> int:
        """How far back a run reads. The watchlist needs two years, to fit the year before as well."""
        return max(self.benchmark_years, self.correlation_years, 2)

    @property
    def headline_level(self) -> float:
        """The level that headlines, limits and buffers take: the one in ``confidence`` nearest 99%."""
        return headline_level(self.confidence)


class CheckSettings(_Strict):
    """What is checked before a run is published."""

    price_days: int = Field(default=5, ge=0)
    """Warn if the newest price is older."""
    curve_days: int = Field(default=45, ge=0)
    """Warn if the curve or a grade's spread is older."""
    rate_days: int = Field(default=7, ge=0)
    """Warn if an exchange rate is older."""
    book_days: int = Field(default=100, ge=0)
    """Warn if the book is older."""
    matrix_years: int = Field(default=1, ge=0)
    """Warn if the PIT matrix is more years behind the last year that has ended."""
    excluded_share: Share = 0.05
    """Warn if the transition models left out more of the exposure."""
    zero_pd_share: Share = 0.1
    """Warn if more of the exposure is in grades whose PD is 0."""
    cvar_jump: float = Field(default=0.25, gt=0)
    """Warn if CVaR moved by a larger share since the label's previous run."""
    cvar_limit: float | None = Field(default=None, gt=0)
    """A limit on the headline CVaR, in money."""
    sector_limit: Share | None = None
    """A limit on any sector's share of exposure."""
    obligor_limit: Share | None = None
    """A limit on any obligor's or group's share of exposure."""
    block: Annotated[tuple[CheckName, ...], BeforeValidator(_as_list)] = ()
    """Findings that fail the run, so that nothing is published."""


class PricingSettings(_Strict):
    """What xtreme price takes a deal to cost, and to earn beside its margin."""

    hurdle: Share = 0.12
    """The return on economic capital, a year, at which a deal breaks even."""
    cost: Share = 0.0
    """Running and funding costs over the risk-free rate, a year, as a share of the amount that is charged for."""
    undrawn_fee: Share = 0.0
    """A year, as a share of what is undrawn. xtreme optimise counts it too."""


class FeedSettings(_Strict):
    """The web feeds."""

    since: date = date(2000, 1, 1)
    """Where a series with nothing stored begins."""
    fred_key: SecretStr | None = None
    """Your key to FRED's API."""
    fred_series: Names = (
        "DRALACBS",
        "CORALACBS",
        "BAMLC0A1CAAA",
        "BAMLC0A2CAA",
        "BAMLC0A3CA",
        "BAMLC0A4CBBB",
        "BAMLH0A1HYBB",
        "BAMLH0A2HYB",
        "BAMLH0A3HYC",
    )
    """Delinquency, charge-offs and spreads by grade."""
    edgar_user_agent: str | None = None
    """Your name and e-mail address, which the SEC asks for."""
    edgar_ciks: dict[str, int] = {}
    """Each obligor's central index key."""
    fred_url: str = "https://api.stlouisfed.org"
    """FRED's base address."""
    treasury_url: str = "https://home.treasury.gov"
    """The US Treasury's."""
    edgar_url: str = "https://data.sec.gov"
    """The SEC's."""
    timeout_seconds: float = Field(default=60, gt=0)
    """For each request."""
    retries: int = Field(default=4, ge=0, le=10)
    """Further tries of a request that failed."""
    backoff_seconds: float = Field(default=2, ge=0)
    """The first wait; each further one is twice as long."""


class ScheduleSettings(_Strict):
    """The scheduler."""

    timezone: str = "UTC"
    """Of every crontab line, such as Europe/London."""
    night: str | None = None
    """Crontab line of the night: fetch, import the inbox, run, report."""
    study: str | None = None
    """Crontab line of the study."""
    backtest: str | None = None
    """Crontab line of the backtest."""
    start: date | None = None
    """The first day to catch up from; else the day on which the scheduler first starts."""
    lag_days: int = Field(default=0, ge=0, le=31)
    """Days from the as-of date to the night that runs it: 1 for a job after midnight."""
    years: int = Field(default=10, ge=1, le=100)
    """Ended years that the study and the backtest cover."""
    book_as_of: date | None = None
    """Freeze the book of the nights and studies."""
    feeds: Annotated[tuple[FeedName, ...], BeforeValidator(_as_list)] = ()
    """Fetched each night."""
    inbox: Path | None = None
    """A folder whose files are imported each night."""
    mappings: dict[str, str] = {}
    """For a saved mapping, the names of the inbox's files that it is for, such as ibrd_*. Else headings decide."""
    settle_seconds: float = Field(default=60, ge=0)
    """A file changed more recently is still being written."""
    reports: Path | None = Path("reports")
    """The folder for each night's report."""
    poll_seconds: float = Field(default=60, gt=0)
    """How often to look for missed work."""
    retries: int = Field(default=4, ge=0, le=10)
    """Further tries after a passing fault, before the next poll."""
    backoff_seconds: float = Field(default=30, ge=0)
    """The first wait; each further one is twice as long."""
    overdue_hours: float = Field(default=6, gt=0)
    """After this, xtreme status calls a due night overdue."""


class Settings(MethodSettings):
    """Every setting."""

    db: str = Field(default="xtreme.db", repr=False)
    """A SQLite file, or a postgresql:// URL."""
    threads: int | None = Field(default=None, ge=1)
    """Threads to compute on; every core if not set."""
    memory_gb: float | None = Field(default=None, gt=0)
    """A night that is expected to need more is refused before it starts. If not set, what the machine has free."""
    cluster: str | None = None
    """The address of a Dask scheduler, to spread a night's work or a backfill's dates over."""
    webhook: SecretStr | None = None
    """A URL to which failures and breaches are posted as JSON."""
    log_format: Literal["text", "json"] = "text"
    """Of the logs on stderr."""
    log_level: Literal["info", "debug"] = "info"
    """debug also logs each step of a run."""
    checks: CheckSettings = CheckSettings()
    pricing: PricingSettings = PricingSettings()
    feeds: FeedSettings = FeedSettings()
    schedule: ScheduleSettings = ScheduleSettings()

    def method(self) -> dict[str, Any]:
        """The settings that change results, as JSON values."""
        return self.model_dump(mode="json", include=set(MethodSettings.model_fields))

    def changed(self, **values: Any) -> "Settings":
        """A copy with these top-level settings replaced, and checked anew."""
        return validated(self.model_dump() | values, origins={})


def every_setting() -> Iterator[tuple[str, FieldInfo]]:
    """Each setting's full name, such as seed or checks.cvar_limit, and its declaration."""
    for name, field in Settings.model_fields.items():
        if isinstance(field.default, _Strict):
            group = type(field.default)
            for inner_name, inner_field in group.model_fields.items():
                yield f"{name}.{inner_name}", inner_field
        else:
            yield name, field


class DescribedSetting(NamedTuple):
    """A setting's full name, its value as JSON text, and what it means."""

    name: str
    value: str
    meaning: str


def described(settings: Settings) -> list[DescribedSetting]:
    """Each setting's name, value and meaning. Secrets are starred, but not a password in ``db``."""
    values = settings.model_dump(mode="json")
    rows = []
    for name, field in every_setting():
        group, _, key = name.rpartition(".")
        value = values[group][key] if group else values[key]
        rows.append(DescribedSetting(name, json.dumps(value), field.description or ""))
    return rows


def validated(values: Mapping[str, Any], origins: Mapping[str, str]) -> Settings:
    """The values as settings, or a line for each fault. ``origins`` says where each top-level key was last set."""
    try:
        return Settings.model_validate(values)
    except ValidationError as error:
        lines = [_explained(fault, origins) for fault in error.errors()]
        raise InputError("\n".join(lines)) from None


def _explained(fault: Mapping[str, Any], origins: Mapping[str, str]) -> str:
    """One of Pydantic's errors as a line for the user. The value is left out: it may hold a password."""
    name = ".".join(str(part) for part in fault["loc"])
    if fault["type"] == "extra_forbidden":
        cause = "there is no such setting"
        known = [known_name for known_name, _ in every_setting()]
        nearest = difflib.get_close_matches(name, known, n=1)
        if nearest:
            cause += f"; did you mean {nearest[0]}?"
    else:
        cause = fault["msg"].removeprefix("Value error, ")
    origin = origins.get(name.partition(".")[0])
    if origin:
        return f"setting {name} (from {origin}): {cause}"
    return f"setting {name}: {cause}"

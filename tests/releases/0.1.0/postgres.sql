-- Written by Xtreme Credit 0.1.0, through record.py. Never edit it. The data is synthetic.
CREATE FUNCTION public.round(double precision, integer) RETURNS double precision
LANGUAGE sql IMMUTABLE STRICT
AS $_$SELECT round($1::numeric, $2)::double precision$_$;
CREATE TABLE public.alembic_version (
version_num character varying(32) NOT NULL
);
CREATE TABLE public.backtest_discrimination (
backtest_id bigint NOT NULL,
year bigint NOT NULL,
score text NOT NULL COLLATE pg_catalog."C",
sample text NOT NULL COLLATE pg_catalog."C",
obligors bigint NOT NULL,
defaults bigint NOT NULL,
auc double precision,
auc_se double precision,
accuracy_ratio double precision,
brier double precision,
p_value double precision,
note text COLLATE pg_catalog."C"
);
CREATE TABLE public.backtest_migration_backtest (
backtest_id bigint NOT NULL,
year bigint NOT NULL,
from_rating text NOT NULL COLLATE pg_catalog."C",
to_rating text NOT NULL COLLATE pg_catalog."C",
from_rank bigint NOT NULL,
to_rank bigint NOT NULL,
obligors bigint NOT NULL,
realised double precision NOT NULL,
forecast_pit double precision,
forecast_ttc double precision,
z double precision,
p_value double precision
);
CREATE TABLE public.backtest_pd_backtest (
backtest_id bigint NOT NULL,
year bigint NOT NULL,
basis text NOT NULL COLLATE pg_catalog."C",
grade text NOT NULL COLLATE pg_catalog."C",
obligors bigint NOT NULL,
defaults bigint NOT NULL,
pd double precision NOT NULL,
jeffreys_p double precision NOT NULL,
binomial_p double precision NOT NULL,
light text NOT NULL COLLATE pg_catalog."C",
correlated_p double precision NOT NULL,
default_rate double precision NOT NULL,
source text NOT NULL COLLATE pg_catalog."C",
grade_rank bigint
);
CREATE TABLE public.backtest_tests (
backtest_id bigint NOT NULL,
test text NOT NULL COLLATE pg_catalog."C",
subject text NOT NULL COLLATE pg_catalog."C",
year bigint NOT NULL,
statistic double precision,
p_value double precision,
n bigint NOT NULL,
light text COLLATE pg_catalog."C",
note text COLLATE pg_catalog."C"
);
CREATE TABLE public.backtest_var_backtest (
backtest_id bigint NOT NULL,
as_of date NOT NULL,
model text NOT NULL COLLATE pg_catalog."C",
basis text NOT NULL COLLATE pg_catalog."C",
method text NOT NULL COLLATE pg_catalog."C",
confidence double precision NOT NULL,
var double precision NOT NULL,
cvar double precision NOT NULL,
realised_loss double precision NOT NULL,
breach bigint NOT NULL,
run_id bigint NOT NULL,
horizon date NOT NULL
);
CREATE TABLE public.backtests (
backtest_id bigint NOT NULL,
label text NOT NULL COLLATE pg_catalog."C",
first_year bigint NOT NULL,
last_year bigint NOT NULL,
last_load_id bigint NOT NULL,
created_at timestamp without time zone NOT NULL,
version text NOT NULL COLLATE pg_catalog."C"
);
CREATE SEQUENCE public.backtests_backtest_id_seq
START WITH 1
INCREMENT BY 1
NO MINVALUE
NO MAXVALUE
CACHE 1;
ALTER SEQUENCE public.backtests_backtest_id_seq OWNED BY public.backtests.backtest_id;
CREATE TABLE public.input_balance_sheets (
obligor_id text NOT NULL COLLATE pg_catalog."C",
period_end date NOT NULL,
filed_on date NOT NULL,
load_id bigint NOT NULL,
shares_outstanding double precision NOT NULL,
current_liabilities double precision,
long_term_debt double precision,
total_liabilities double precision,
total_assets double precision,
superseded_by bigint,
CONSTRAINT ck_input_balance_sheets_current_liabilities CHECK ((current_liabilities >= (0)::double precision)),
CONSTRAINT ck_input_balance_sheets_long_term_debt CHECK ((long_term_debt >= (0)::double precision)),
CONSTRAINT ck_input_balance_sheets_shares_outstanding CHECK ((shares_outstanding > (0)::double precision)),
CONSTRAINT ck_input_balance_sheets_total_assets CHECK ((total_assets >= (0)::double precision)),
CONSTRAINT ck_input_balance_sheets_total_liabilities CHECK ((total_liabilities >= (0)::double precision))
);
CREATE TABLE public.input_curves (
date date NOT NULL,
tenor double precision NOT NULL,
load_id bigint NOT NULL,
rate double precision NOT NULL,
superseded_by bigint,
CONSTRAINT ck_input_curves_rate CHECK (((rate >= ('-0.1'::numeric)::double precision) AND (rate <= (1)::double precision))),
CONSTRAINT ck_input_curves_tenor CHECK (((tenor > (0)::double precision) AND (tenor <= (100)::double precision)))
);
CREATE TABLE public.input_default_rates (
year bigint NOT NULL,
rating text NOT NULL COLLATE pg_catalog."C",
load_id bigint NOT NULL,
default_rate double precision NOT NULL,
obligors bigint,
superseded_by bigint,
CONSTRAINT ck_input_default_rates_default_rate CHECK (((default_rate >= (0)::double precision) AND (default_rate <= (1)::double precision))),
CONSTRAINT ck_input_default_rates_obligors CHECK ((obligors >= 0)),
CONSTRAINT ck_input_default_rates_year CHECK (((year >= 1800) AND (year <= 2200)))
);
CREATE TABLE public.input_exposures (
date date NOT NULL,
exposure_id text NOT NULL COLLATE pg_catalog."C",
load_id bigint NOT NULL,
obligor_id text NOT NULL COLLATE pg_catalog."C",
amount double precision NOT NULL,
coupon double precision NOT NULL,
maturity date NOT NULL,
seniority text COLLATE pg_catalog."C",
lgd double precision,
lgd_sd double precision,
frequency bigint,
portfolio text COLLATE pg_catalog."C",
superseded_by bigint,
CONSTRAINT ck_input_exposures_amount CHECK ((amount >= (0)::double precision)),
CONSTRAINT ck_input_exposures_coupon CHECK (((coupon >= ('-0.1'::numeric)::double precision) AND (coupon <= (1)::double precision))),
CONSTRAINT ck_input_exposures_lgd CHECK (((lgd >= (0)::double precision) AND (lgd <= (1)::double precision))),
CONSTRAINT ck_input_exposures_lgd_sd CHECK (((lgd_sd >= (0)::double precision) AND (lgd_sd <= (0.5)::double precision)))
);
CREATE TABLE public.input_indicators (
indicator text NOT NULL COLLATE pg_catalog."C",
date date NOT NULL,
rating text NOT NULL COLLATE pg_catalog."C",
load_id bigint NOT NULL,
value double precision NOT NULL,
superseded_by bigint
);
CREATE TABLE public.input_matrices (
basis text NOT NULL COLLATE pg_catalog."C",
year bigint NOT NULL,
from_rating text NOT NULL COLLATE pg_catalog."C",
to_rating text NOT NULL COLLATE pg_catalog."C",
load_id bigint NOT NULL,
probability double precision NOT NULL,
count double precision,
superseded_by bigint,
CONSTRAINT ck_input_matrices_count CHECK ((count >= (0)::double precision)),
CONSTRAINT ck_input_matrices_probability CHECK (((probability >= (0)::double precision) AND (probability <= (1)::double precision))),
CONSTRAINT ck_input_matrices_year CHECK ((((year >= 1800) AND (year <= 2200)) OR (year = 0)))
);
CREATE TABLE public.input_obligors (
obligor_id text NOT NULL COLLATE pg_catalog."C",
load_id bigint NOT NULL,
name text COLLATE pg_catalog."C",
sector text COLLATE pg_catalog."C",
superseded_by bigint
);
CREATE TABLE public.input_prices (
obligor_id text NOT NULL COLLATE pg_catalog."C",
date date NOT NULL,
load_id bigint NOT NULL,
close double precision NOT NULL,
adj_close double precision,
superseded_by bigint,
CONSTRAINT ck_input_prices_adj_close CHECK ((adj_close > (0)::double precision)),
CONSTRAINT ck_input_prices_close CHECK ((close > (0)::double precision))
);
CREATE TABLE public.input_ratings (
obligor_id text NOT NULL COLLATE pg_catalog."C",
date date NOT NULL,
agency text NOT NULL COLLATE pg_catalog."C",
load_id bigint NOT NULL,
rating text NOT NULL COLLATE pg_catalog."C",
superseded_by bigint
);
CREATE TABLE public.input_scale (
grade text NOT NULL COLLATE pg_catalog."C",
load_id bigint NOT NULL,
rank bigint NOT NULL,
symbols text COLLATE pg_catalog."C",
superseded_by bigint
);
CREATE TABLE public.input_sector_factors (
date date NOT NULL,
sector text NOT NULL COLLATE pg_catalog."C",
load_id bigint NOT NULL,
factor double precision NOT NULL,
superseded_by bigint,
CONSTRAINT ck_input_sector_factors_factor CHECK ((factor > (0)::double precision))
);
CREATE TABLE public.input_spreads (
date date NOT NULL,
rating text NOT NULL COLLATE pg_catalog."C",
tenor double precision NOT NULL,
load_id bigint NOT NULL,
spread double precision NOT NULL,
superseded_by bigint,
CONSTRAINT ck_input_spreads_spread CHECK (((spread >= ('-0.1'::numeric)::double precision) AND (spread <= (1)::double precision))),
CONSTRAINT ck_input_spreads_tenor CHECK ((((tenor > (0)::double precision) AND (tenor <= (100)::double precision)) OR (tenor = (0)::double precision)))
);
CREATE TABLE public.latest_runs (
as_of date NOT NULL,
label text NOT NULL COLLATE pg_catalog."C",
run_id bigint NOT NULL
);
CREATE TABLE public.load_changes (
load_id bigint NOT NULL,
kind text NOT NULL COLLATE pg_catalog."C",
added bigint NOT NULL,
superseded bigint NOT NULL,
earliest date
);
CREATE TABLE public.load_files (
load_id bigint NOT NULL,
"position" bigint NOT NULL,
file text NOT NULL COLLATE pg_catalog."C",
kind text NOT NULL COLLATE pg_catalog."C",
sha256 text COLLATE pg_catalog."C",
rows_read bigint NOT NULL,
inferred text COLLATE pg_catalog."C"
);
CREATE TABLE public.loads (
load_id bigint NOT NULL,
created_at timestamp without time zone NOT NULL,
version text NOT NULL COLLATE pg_catalog."C",
reverts bigint
);
CREATE SEQUENCE public.loads_load_id_seq
START WITH 1
INCREMENT BY 1
NO MINVALUE
NO MAXVALUE
CACHE 1;
ALTER SEQUENCE public.loads_load_id_seq OWNED BY public.loads.load_id;
CREATE TABLE public.rejected_rows (
load_id bigint NOT NULL,
"position" bigint NOT NULL,
file text NOT NULL COLLATE pg_catalog."C",
file_row bigint,
file_column text COLLATE pg_catalog."C",
value text COLLATE pg_catalog."C",
reason text NOT NULL COLLATE pg_catalog."C",
content text COLLATE pg_catalog."C"
);
CREATE TABLE public.run_capital_buffers (
run_id bigint NOT NULL,
model text NOT NULL COLLATE pg_catalog."C",
method text NOT NULL COLLATE pg_catalog."C",
multiple double precision NOT NULL,
required_ratio double precision NOT NULL,
buffer double precision NOT NULL
);
CREATE TABLE public.run_concentration (
run_id bigint NOT NULL,
dimension text NOT NULL COLLATE pg_catalog."C",
parts bigint NOT NULL,
herfindahl double precision NOT NULL,
effective_number double precision NOT NULL,
gini double precision NOT NULL,
largest_share double precision NOT NULL,
top_ten_share double precision NOT NULL
);
CREATE TABLE public.run_exclusions (
run_id bigint NOT NULL,
step text NOT NULL COLLATE pg_catalog."C",
obligor_id text NOT NULL COLLATE pg_catalog."C",
reason text NOT NULL COLLATE pg_catalog."C",
exposure double precision NOT NULL
);
CREATE TABLE public.run_exposures (
run_id bigint NOT NULL,
exposure_id text NOT NULL COLLATE pg_catalog."C",
obligor_id text NOT NULL COLLATE pg_catalog."C",
sector text COLLATE pg_catalog."C",
portfolio text COLLATE pg_catalog."C",
grade text NOT NULL COLLATE pg_catalog."C",
exposure double precision NOT NULL,
lgd double precision NOT NULL,
maturity date NOT NULL,
asset_correlation double precision
);
CREATE TABLE public.run_factor_correlations (
run_id bigint NOT NULL,
sector text NOT NULL COLLATE pg_catalog."C",
other_sector text NOT NULL COLLATE pg_catalog."C",
correlation double precision NOT NULL
);
CREATE TABLE public.run_findings (
run_id bigint NOT NULL,
"position" bigint NOT NULL,
severity text NOT NULL COLLATE pg_catalog."C",
finding text NOT NULL COLLATE pg_catalog."C",
detail text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.run_flags (
run_id bigint NOT NULL,
obligor_id text NOT NULL COLLATE pg_catalog."C",
flag text NOT NULL COLLATE pg_catalog."C",
detail text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.run_forward_curves (
run_id bigint NOT NULL,
grade text NOT NULL COLLATE pg_catalog."C",
tenor double precision NOT NULL,
zero_rate double precision NOT NULL,
forward_rate double precision NOT NULL
);
CREATE TABLE public.run_group_contributions (
run_id bigint NOT NULL,
model text NOT NULL COLLATE pg_catalog."C",
basis text NOT NULL COLLATE pg_catalog."C",
confidence double precision NOT NULL,
dimension text NOT NULL COLLATE pg_catalog."C",
name text NOT NULL COLLATE pg_catalog."C",
exposure double precision NOT NULL,
expected_loss double precision NOT NULL,
stdev_contribution double precision NOT NULL,
cvar_contribution double precision NOT NULL
);
CREATE TABLE public.run_loss_distribution (
run_id bigint NOT NULL,
model text NOT NULL COLLATE pg_catalog."C",
basis text NOT NULL COLLATE pg_catalog."C",
"position" bigint NOT NULL,
loss double precision NOT NULL,
exceedance double precision NOT NULL
);
CREATE TABLE public.run_matrices (
run_id bigint NOT NULL,
basis text NOT NULL COLLATE pg_catalog."C",
from_rating text NOT NULL COLLATE pg_catalog."C",
to_rating text NOT NULL COLLATE pg_catalog."C",
year bigint,
source text NOT NULL COLLATE pg_catalog."C",
probability double precision NOT NULL,
from_rank bigint NOT NULL,
to_rank bigint NOT NULL
);
CREATE TABLE public.run_model_risk (
run_id bigint NOT NULL,
basis text NOT NULL COLLATE pg_catalog."C",
approach text NOT NULL COLLATE pg_catalog."C",
losses text NOT NULL COLLATE pg_catalog."C",
confidence double precision NOT NULL,
expected_loss double precision NOT NULL,
var double precision NOT NULL,
cvar double precision,
cvar_se double precision,
capital double precision NOT NULL
);
CREATE TABLE public.run_obligor_distance (
run_id bigint NOT NULL,
obligor_id text NOT NULL COLLATE pg_catalog."C",
model text NOT NULL COLLATE pg_catalog."C",
method text NOT NULL COLLATE pg_catalog."C",
sector text COLLATE pg_catalog."C",
default_point double precision NOT NULL,
asset_value double precision NOT NULL,
asset_volatility double precision NOT NULL,
conditional_volatility double precision NOT NULL,
dd double precision NOT NULL,
cdd double precision NOT NULL,
pd double precision NOT NULL,
cpd double precision NOT NULL,
cdd_above_dd bigint NOT NULL
);
CREATE TABLE public.run_obligor_market (
run_id bigint NOT NULL,
obligor_id text NOT NULL COLLATE pg_catalog."C",
sector text COLLATE pg_catalog."C",
equity_value double precision NOT NULL,
equity_var double precision NOT NULL,
equity_cvar double precision NOT NULL,
equity_ratio double precision,
benchmark_volatility double precision NOT NULL,
benchmark_dd double precision NOT NULL,
default_point_rule text NOT NULL COLLATE pg_catalog."C",
period_end date NOT NULL,
daily_returns bigint NOT NULL
);
CREATE TABLE public.run_portfolio_distance (
run_id bigint NOT NULL,
model text NOT NULL COLLATE pg_catalog."C",
method text NOT NULL COLLATE pg_catalog."C",
weighting text NOT NULL COLLATE pg_catalog."C",
obligors bigint NOT NULL,
dd double precision NOT NULL,
cdd double precision NOT NULL,
pd double precision NOT NULL,
cpd double precision NOT NULL,
diversification double precision NOT NULL,
diversified_dd double precision NOT NULL,
diversified_cdd double precision NOT NULL,
asset_volatility double precision NOT NULL,
conditional_volatility double precision NOT NULL
);
CREATE TABLE public.run_portfolio_risk (
run_id bigint NOT NULL,
model text NOT NULL COLLATE pg_catalog."C",
basis text NOT NULL COLLATE pg_catalog."C",
method text NOT NULL COLLATE pg_catalog."C",
confidence double precision NOT NULL,
exposure double precision NOT NULL,
expected_loss double precision NOT NULL,
stdev double precision NOT NULL,
var double precision NOT NULL,
cvar double precision NOT NULL,
normal_var double precision NOT NULL,
diversification double precision NOT NULL,
var_se double precision,
cvar_se double precision,
economic_capital double precision,
undiversified_var double precision NOT NULL,
undiversified_cvar double precision NOT NULL,
scenarios bigint
);
CREATE TABLE public.run_quantile_distance (
run_id bigint NOT NULL,
obligor_id text NOT NULL COLLATE pg_catalog."C",
quantile double precision NOT NULL,
volatility double precision NOT NULL,
beta double precision NOT NULL,
dd double precision NOT NULL,
tail_beta double precision
);
CREATE TABLE public.run_ratings (
run_id bigint NOT NULL,
obligor_id text NOT NULL COLLATE pg_catalog."C",
grade text NOT NULL COLLATE pg_catalog."C",
grade_rank bigint NOT NULL
);
CREATE TABLE public.run_revaluations (
run_id bigint NOT NULL,
exposure_id text NOT NULL COLLATE pg_catalog."C",
end_grade text NOT NULL COLLATE pg_catalog."C",
value double precision NOT NULL
);
CREATE TABLE public.run_risk_contributions (
run_id bigint NOT NULL,
model text NOT NULL COLLATE pg_catalog."C",
basis text NOT NULL COLLATE pg_catalog."C",
confidence double precision NOT NULL,
exposure_id text NOT NULL COLLATE pg_catalog."C",
expected_loss double precision NOT NULL,
stdev_contribution double precision NOT NULL,
cvar_contribution double precision NOT NULL
);
CREATE TABLE public.run_sector_distance (
run_id bigint NOT NULL,
sector text NOT NULL COLLATE pg_catalog."C",
model text NOT NULL COLLATE pg_catalog."C",
method text NOT NULL COLLATE pg_catalog."C",
weighting text NOT NULL COLLATE pg_catalog."C",
obligors bigint NOT NULL,
dd double precision NOT NULL,
cdd double precision NOT NULL,
pd double precision NOT NULL,
cpd double precision NOT NULL,
diversification double precision NOT NULL,
diversified_dd double precision NOT NULL,
diversified_cdd double precision NOT NULL,
asset_volatility double precision NOT NULL,
conditional_volatility double precision NOT NULL
);
CREATE TABLE public.run_sector_factors (
run_id bigint NOT NULL,
sector text NOT NULL COLLATE pg_catalog."C",
obligors bigint NOT NULL,
equity_var double precision,
equity_cvar double precision,
factor double precision NOT NULL,
factor_source text NOT NULL COLLATE pg_catalog."C",
median_dd double precision,
asset_correlation double precision
);
CREATE TABLE public.run_settings (
run_id bigint NOT NULL,
name text NOT NULL COLLATE pg_catalog."C",
value text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.run_steps (
run_id bigint NOT NULL,
"position" bigint NOT NULL,
step text NOT NULL COLLATE pg_catalog."C",
status text NOT NULL COLLATE pg_catalog."C",
seconds double precision NOT NULL,
detail text COLLATE pg_catalog."C"
);
CREATE TABLE public.run_watchlist (
run_id bigint NOT NULL,
obligor_id text NOT NULL COLLATE pg_catalog."C",
sector text COLLATE pg_catalog."C",
grade text COLLATE pg_catalog."C",
exposure double precision,
dd double precision NOT NULL,
cdd double precision NOT NULL,
benchmark_dd double precision NOT NULL,
dd_fall double precision NOT NULL,
dd_rank bigint NOT NULL,
fall_rank bigint NOT NULL,
reason text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.runs (
run_id bigint NOT NULL,
as_of date NOT NULL,
label text NOT NULL COLLATE pg_catalog."C",
status text NOT NULL COLLATE pg_catalog."C",
started_at timestamp without time zone NOT NULL,
finished_at timestamp without time zone,
error text COLLATE pg_catalog."C",
book_as_of date,
last_load_id bigint NOT NULL,
seed bigint NOT NULL,
version text NOT NULL COLLATE pg_catalog."C",
fingerprint text NOT NULL COLLATE pg_catalog."C",
pruned bigint NOT NULL,
CONSTRAINT ck_runs_status CHECK ((status = ANY (ARRAY['running'::text, 'succeeded'::text, 'failed'::text])))
);
CREATE SEQUENCE public.runs_run_id_seq
START WITH 1
INCREMENT BY 1
NO MINVALUE
NO MAXVALUE
CACHE 1;
ALTER SEQUENCE public.runs_run_id_seq OWNED BY public.runs.run_id;
CREATE TABLE public.scheduled_jobs (
job text NOT NULL COLLATE pg_catalog."C",
due date NOT NULL,
status text NOT NULL COLLATE pg_catalog."C",
finished_at timestamp without time zone NOT NULL,
error text COLLATE pg_catalog."C"
);
CREATE TABLE public.studies (
study_id bigint NOT NULL,
kind text NOT NULL COLLATE pg_catalog."C",
label text NOT NULL COLLATE pg_catalog."C",
first_year bigint NOT NULL,
last_year bigint NOT NULL,
step text NOT NULL COLLATE pg_catalog."C",
last_load_id bigint NOT NULL,
created_at timestamp without time zone NOT NULL,
version text NOT NULL COLLATE pg_catalog."C"
);
CREATE SEQUENCE public.studies_study_id_seq
START WITH 1
INCREMENT BY 1
NO MINVALUE
NO MAXVALUE
CACHE 1;
ALTER SEQUENCE public.studies_study_id_seq OWNED BY public.studies.study_id;
CREATE TABLE public.study_correlations (
study_id bigint NOT NULL,
model text NOT NULL COLLATE pg_catalog."C",
basis text NOT NULL COLLATE pg_catalog."C",
method text NOT NULL COLLATE pg_catalog."C",
measure text NOT NULL COLLATE pg_catalog."C",
indicator text NOT NULL COLLATE pg_catalog."C",
lag bigint NOT NULL,
r double precision,
p_value double precision,
n bigint NOT NULL,
stars text COLLATE pg_catalog."C",
better_lag bigint NOT NULL,
reason text COLLATE pg_catalog."C"
);
CREATE TABLE public.study_errors (
study_id bigint NOT NULL,
span text NOT NULL COLLATE pg_catalog."C",
n bigint NOT NULL,
historical_se double precision NOT NULL,
monte_carlo_se double precision NOT NULL
);
CREATE TABLE public.study_measures (
study_id bigint NOT NULL,
span text NOT NULL COLLATE pg_catalog."C",
model text NOT NULL COLLATE pg_catalog."C",
basis text NOT NULL COLLATE pg_catalog."C",
method text NOT NULL COLLATE pg_catalog."C",
first_year bigint NOT NULL,
last_year bigint NOT NULL,
obligors bigint NOT NULL,
plain double precision NOT NULL,
conditional double precision NOT NULL,
ratio double precision,
normal_ratio double precision NOT NULL,
f_statistic double precision,
p_value double precision,
dd double precision,
cdd double precision,
pd double precision,
cpd double precision,
diversification double precision NOT NULL
);
CREATE TABLE public.study_period_correlations (
study_id bigint NOT NULL,
period text NOT NULL COLLATE pg_catalog."C",
model text NOT NULL COLLATE pg_catalog."C",
basis text NOT NULL COLLATE pg_catalog."C",
method text NOT NULL COLLATE pg_catalog."C",
measure text NOT NULL COLLATE pg_catalog."C",
indicator text NOT NULL COLLATE pg_catalog."C",
lag bigint NOT NULL,
r double precision,
p_value double precision,
n bigint NOT NULL,
stars text COLLATE pg_catalog."C",
better_lag bigint NOT NULL,
reason text COLLATE pg_catalog."C"
);
CREATE TABLE public.study_rank_tests (
study_id bigint NOT NULL,
period text NOT NULL COLLATE pg_catalog."C",
measure text NOT NULL COLLATE pg_catalog."C",
other_period text NOT NULL COLLATE pg_catalog."C",
other_measure text NOT NULL COLLATE pg_catalog."C",
rho double precision,
p_value double precision,
n bigint NOT NULL,
stars text COLLATE pg_catalog."C"
);
CREATE TABLE public.study_runs (
study_id bigint NOT NULL,
as_of date NOT NULL,
run_id bigint NOT NULL
);
CREATE TABLE public.study_sectors (
study_id bigint NOT NULL,
period text NOT NULL COLLATE pg_catalog."C",
sector text NOT NULL COLLATE pg_catalog."C",
measure text NOT NULL COLLATE pg_catalog."C",
obligors bigint NOT NULL,
value double precision NOT NULL,
risk_rank bigint NOT NULL,
movement bigint
);
CREATE TABLE public.study_series (
study_id bigint NOT NULL,
as_of date NOT NULL,
model text NOT NULL COLLATE pg_catalog."C",
basis text NOT NULL COLLATE pg_catalog."C",
method text NOT NULL COLLATE pg_catalog."C",
measure text NOT NULL COLLATE pg_catalog."C",
value double precision NOT NULL
);
CREATE TABLE public.study_stability (
study_id bigint NOT NULL,
span text NOT NULL COLLATE pg_catalog."C",
measure text NOT NULL COLLATE pg_catalog."C",
simulations bigint NOT NULL,
historical double precision NOT NULL,
historical_se double precision NOT NULL,
monte_carlo_se double precision NOT NULL,
share_within double precision NOT NULL
);
CREATE TABLE public.transition_matrices (
basis text NOT NULL COLLATE pg_catalog."C",
year bigint NOT NULL,
from_rating text NOT NULL COLLATE pg_catalog."C",
to_rating text NOT NULL COLLATE pg_catalog."C",
source text NOT NULL COLLATE pg_catalog."C",
probability double precision NOT NULL,
from_rank bigint NOT NULL,
to_rank bigint NOT NULL
);
CREATE VIEW public.v_backtest_tests AS
SELECT r.backtest_id,
r.label,
t.test,
t.subject,
NULLIF(t.year, 0) AS year,
t.statistic,
t.p_value,
t.n,
t.light,
t.note
FROM (public.backtests r
CROSS JOIN public.backtest_tests t)
WHERE ((t.backtest_id = r.backtest_id) AND (r.backtest_id = ( SELECT max(backtests.backtest_id) AS max
FROM public.backtests)));
CREATE VIEW public.v_backtests AS
SELECT t.backtest_id,
t.label,
t.first_year,
t.last_year,
t.last_load_id,
t.created_at,
t.version
FROM public.backtests t;
CREATE VIEW public.v_capital_buffers AS
SELECT r.run_id,
r.as_of,
r.label,
t.model,
t.method,
t.multiple,
t.required_ratio,
t.buffer
FROM (public.latest_runs r
CROSS JOIN public.run_capital_buffers t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_concentration AS
SELECT r.run_id,
r.as_of,
r.label,
t.dimension,
t.parts,
t.herfindahl,
t.effective_number,
t.gini,
t.largest_share,
t.top_ten_share
FROM (public.latest_runs r
CROSS JOIN public.run_concentration t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_correlations AS
SELECT r.study_id,
r.label,
t.model,
NULLIF(t.basis, ''::text) AS basis,
t.method,
t.measure,
t.indicator,
t.lag,
t.r,
t.p_value,
t.n,
t.stars,
t.better_lag,
t.reason
FROM (public.studies r
CROSS JOIN public.study_correlations t)
WHERE ((t.study_id = r.study_id) AND (r.study_id = ( SELECT max(studies.study_id) AS max
FROM public.studies)));
CREATE VIEW public.v_countercyclical_buffers AS
SELECT t.run_id,
t.as_of,
t.label,
t.model,
t.method,
t.multiple,
max(t.multiple) OVER (PARTITION BY t.label, t.model, t.method ORDER BY t.as_of) AS peak_multiple,
max(t.buffer) OVER (PARTITION BY t.label, t.model, t.method ORDER BY t.as_of) AS buffer_to_build,
t.buffer AS buffer_in_use,
(t.buffer / NULLIF(max(t.buffer) OVER (PARTITION BY t.label, t.model, t.method ORDER BY t.as_of), (0)::double precision)) AS share_in_use
FROM public.v_capital_buffers t;
CREATE VIEW public.v_discrimination AS
SELECT r.backtest_id,
r.label,
NULLIF(t.year, 0) AS year,
t.score,
t.sample,
t.obligors,
t.defaults,
t.auc,
t.auc_se,
t.accuracy_ratio,
t.brier,
t.p_value,
t.note
FROM (public.backtests r
CROSS JOIN public.backtest_discrimination t)
WHERE ((t.backtest_id = r.backtest_id) AND (r.backtest_id = ( SELECT max(backtests.backtest_id) AS max
FROM public.backtests)));
CREATE VIEW public.v_exclusions AS
SELECT r.run_id,
r.as_of,
r.label,
t.step,
t.obligor_id,
t.reason,
t.exposure
FROM (public.latest_runs r
CROSS JOIN public.run_exclusions t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_exposures AS
SELECT r.run_id,
r.as_of,
r.label,
t.exposure_id,
t.obligor_id,
t.sector,
t.portfolio,
t.grade,
t.exposure,
t.lgd,
t.maturity,
t.asset_correlation
FROM (public.latest_runs r
CROSS JOIN public.run_exposures t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_factor_correlations AS
SELECT r.run_id,
r.as_of,
r.label,
t.sector,
t.other_sector,
t.correlation
FROM (public.latest_runs r
CROSS JOIN public.run_factor_correlations t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_findings AS
SELECT r.run_id,
r.as_of,
r.label,
t."position",
t.severity,
t.finding,
t.detail
FROM (public.runs r
CROSS JOIN public.run_findings t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_flags AS
SELECT r.run_id,
r.as_of,
r.label,
t.obligor_id,
t.flag,
t.detail
FROM (public.latest_runs r
CROSS JOIN public.run_flags t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_forward_curves AS
SELECT r.run_id,
r.as_of,
r.label,
t.grade,
t.tenor,
t.zero_rate,
t.forward_rate
FROM (public.latest_runs r
CROSS JOIN public.run_forward_curves t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_group_contributions AS
SELECT r.run_id,
r.as_of,
r.label,
t.model,
t.basis,
t.confidence,
t.dimension,
t.name,
t.exposure,
t.expected_loss,
t.stdev_contribution,
t.cvar_contribution
FROM (public.latest_runs r
CROSS JOIN public.run_group_contributions t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_input_balance_sheets AS
SELECT t.obligor_id,
t.period_end,
NULLIF(t.filed_on, '0001-01-01'::date) AS filed_on,
t.shares_outstanding,
t.current_liabilities,
t.long_term_debt,
t.total_liabilities,
t.total_assets,
t.load_id
FROM public.input_balance_sheets t
WHERE (t.superseded_by IS NULL);
CREATE VIEW public.v_input_curves AS
SELECT t.date,
t.tenor,
t.rate,
t.load_id
FROM public.input_curves t
WHERE (t.superseded_by IS NULL);
CREATE VIEW public.v_input_default_rates AS
SELECT t.year,
t.rating,
t.default_rate,
t.obligors,
t.load_id
FROM public.input_default_rates t
WHERE (t.superseded_by IS NULL);
CREATE VIEW public.v_input_exposures AS
SELECT t.date,
t.exposure_id,
t.obligor_id,
t.amount,
t.coupon,
t.maturity,
t.seniority,
t.lgd,
t.lgd_sd,
t.frequency,
t.portfolio,
t.load_id
FROM public.input_exposures t
WHERE (t.superseded_by IS NULL);
CREATE VIEW public.v_input_indicators AS
SELECT t.indicator,
t.date,
NULLIF(t.rating, ''::text) AS rating,
t.value,
t.load_id
FROM public.input_indicators t
WHERE (t.superseded_by IS NULL);
CREATE VIEW public.v_input_matrices AS
SELECT t.basis,
NULLIF(t.year, 0) AS year,
t.from_rating,
t.to_rating,
t.probability,
t.count,
t.load_id
FROM public.input_matrices t
WHERE (t.superseded_by IS NULL);
CREATE VIEW public.v_input_obligors AS
SELECT t.obligor_id,
t.name,
t.sector,
t.load_id
FROM public.input_obligors t
WHERE (t.superseded_by IS NULL);
CREATE VIEW public.v_input_prices AS
SELECT t.obligor_id,
t.date,
t.close,
t.adj_close,
t.load_id
FROM public.input_prices t
WHERE (t.superseded_by IS NULL);
CREATE VIEW public.v_input_ratings AS
SELECT t.obligor_id,
t.date,
NULLIF(t.agency, ''::text) AS agency,
t.rating,
t.load_id
FROM public.input_ratings t
WHERE (t.superseded_by IS NULL);
CREATE VIEW public.v_input_scale AS
SELECT t.grade,
t.rank,
t.symbols,
t.load_id
FROM public.input_scale t
WHERE (t.superseded_by IS NULL);
CREATE VIEW public.v_input_sector_factors AS
SELECT t.date,
t.sector,
t.factor,
t.load_id
FROM public.input_sector_factors t
WHERE (t.superseded_by IS NULL);
CREATE VIEW public.v_input_spreads AS
SELECT t.date,
t.rating,
NULLIF(t.tenor, (0.0)::double precision) AS tenor,
t.spread,
t.load_id
FROM public.input_spreads t
WHERE (t.superseded_by IS NULL);
CREATE VIEW public.v_latest_runs AS
SELECT t.as_of,
t.label,
t.run_id
FROM public.latest_runs t;
CREATE VIEW public.v_load_changes AS
SELECT t.load_id,
t.kind,
t.added,
t.superseded,
t.earliest
FROM public.load_changes t;
CREATE VIEW public.v_load_files AS
SELECT t.load_id,
t."position",
t.file,
t.kind,
t.sha256,
t.rows_read,
t.inferred
FROM public.load_files t;
CREATE VIEW public.v_loads AS
SELECT t.load_id,
t.created_at,
t.version,
t.reverts
FROM public.loads t;
CREATE VIEW public.v_loss_distribution AS
SELECT r.run_id,
r.as_of,
r.label,
t.model,
t.basis,
t."position",
t.loss,
t.exceedance
FROM (public.latest_runs r
CROSS JOIN public.run_loss_distribution t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_migration_backtest AS
SELECT r.backtest_id,
r.label,
t.year,
t.from_rating,
t.to_rating,
t.from_rank,
t.to_rank,
t.obligors,
t.realised,
t.forecast_pit,
t.forecast_ttc,
t.z,
t.p_value
FROM (public.backtests r
CROSS JOIN public.backtest_migration_backtest t)
WHERE ((t.backtest_id = r.backtest_id) AND (r.backtest_id = ( SELECT max(backtests.backtest_id) AS max
FROM public.backtests)));
CREATE VIEW public.v_model_risk AS
SELECT r.run_id,
r.as_of,
r.label,
t.basis,
t.approach,
t.losses,
t.confidence,
t.expected_loss,
t.var,
t.cvar,
t.cvar_se,
t.capital
FROM (public.latest_runs r
CROSS JOIN public.run_model_risk t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_obligor_distance AS
SELECT r.run_id,
r.as_of,
r.label,
t.obligor_id,
t.model,
t.method,
t.sector,
t.default_point,
t.asset_value,
t.asset_volatility,
t.conditional_volatility,
t.dd,
t.cdd,
t.pd,
t.cpd,
t.cdd_above_dd
FROM (public.latest_runs r
CROSS JOIN public.run_obligor_distance t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_obligor_market AS
SELECT r.run_id,
r.as_of,
r.label,
t.obligor_id,
t.sector,
t.equity_value,
t.equity_var,
t.equity_cvar,
t.equity_ratio,
t.benchmark_volatility,
t.benchmark_dd,
t.default_point_rule,
t.period_end,
t.daily_returns
FROM (public.latest_runs r
CROSS JOIN public.run_obligor_market t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_pd_backtest AS
SELECT r.backtest_id,
r.label,
t.year,
t.basis,
t.grade,
t.obligors,
t.defaults,
t.pd,
t.jeffreys_p,
t.binomial_p,
t.light,
t.correlated_p,
t.default_rate,
t.source,
t.grade_rank
FROM (public.backtests r
CROSS JOIN public.backtest_pd_backtest t)
WHERE ((t.backtest_id = r.backtest_id) AND (r.backtest_id = ( SELECT max(backtests.backtest_id) AS max
FROM public.backtests)));
CREATE VIEW public.v_period_correlations AS
SELECT r.study_id,
r.label,
t.period,
t.model,
NULLIF(t.basis, ''::text) AS basis,
t.method,
t.measure,
t.indicator,
t.lag,
t.r,
t.p_value,
t.n,
t.stars,
t.better_lag,
t.reason
FROM (public.studies r
CROSS JOIN public.study_period_correlations t)
WHERE ((t.study_id = r.study_id) AND (r.study_id = ( SELECT max(studies.study_id) AS max
FROM public.studies
WHERE (studies.kind = 'study'::text))));
CREATE VIEW public.v_portfolio_distance AS
SELECT r.run_id,
r.as_of,
r.label,
t.model,
t.method,
t.weighting,
t.obligors,
t.dd,
t.cdd,
t.pd,
t.cpd,
t.diversification,
t.diversified_dd,
t.diversified_cdd,
t.asset_volatility,
t.conditional_volatility
FROM (public.latest_runs r
CROSS JOIN public.run_portfolio_distance t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_portfolio_risk AS
SELECT r.run_id,
r.as_of,
r.label,
t.model,
t.basis,
t.method,
t.confidence,
t.exposure,
t.expected_loss,
t.stdev,
t.var,
t.cvar,
t.normal_var,
t.diversification,
t.var_se,
t.cvar_se,
t.economic_capital,
t.undiversified_var,
t.undiversified_cvar,
t.scenarios
FROM (public.latest_runs r
CROSS JOIN public.run_portfolio_risk t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_portfolio_risk_history AS
SELECT r.run_id,
r.as_of,
r.label,
r.finished_at,
r.last_load_id,
t.model,
t.basis,
t.method,
t.confidence,
t.exposure,
t.expected_loss,
t.stdev,
t.var,
t.cvar,
t.normal_var,
t.diversification,
t.var_se,
t.cvar_se,
t.economic_capital,
t.undiversified_var,
t.undiversified_cvar,
t.scenarios
FROM (public.runs r
CROSS JOIN public.run_portfolio_risk t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_quantile_distance AS
SELECT r.run_id,
r.as_of,
r.label,
t.obligor_id,
t.quantile,
t.volatility,
t.beta,
t.dd,
t.tail_beta
FROM (public.latest_runs r
CROSS JOIN public.run_quantile_distance t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_ratings AS
SELECT r.run_id,
r.as_of,
r.label,
t.obligor_id,
t.grade,
t.grade_rank
FROM (public.latest_runs r
CROSS JOIN public.run_ratings t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_rejected_rows AS
SELECT t.load_id,
t."position",
t.file,
t.file_row,
t.file_column,
t.value,
t.reason,
t.content
FROM public.rejected_rows t;
CREATE VIEW public.v_restatements AS
SELECT o.superseded_by AS load_id,
'scale'::text AS kind,
COALESCE(('grade='::text || o.grade), ''::text) AS row_key,
'rank'::text AS field,
(o.rank)::double precision AS old_value,
(n.rank)::double precision AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_scale o
LEFT JOIN public.input_scale n ON (((n.grade = o.grade) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.rank <> n.rank), ((o.rank IS NULL) <> (n.rank IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'scale'::text AS kind,
COALESCE(('grade='::text || o.grade), ''::text) AS row_key,
'symbols'::text AS field,
NULL::double precision AS old_value,
NULL::double precision AS new_value,
o.symbols AS old_text,
n.symbols AS new_text,
o.load_id AS old_load_id
FROM (public.input_scale o
LEFT JOIN public.input_scale n ON (((n.grade = o.grade) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.symbols <> n.symbols), ((o.symbols IS NULL) <> (n.symbols IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'obligors'::text AS kind,
COALESCE(('obligor_id='::text || o.obligor_id), ''::text) AS row_key,
'name'::text AS field,
NULL::double precision AS old_value,
NULL::double precision AS new_value,
o.name AS old_text,
n.name AS new_text,
o.load_id AS old_load_id
FROM (public.input_obligors o
LEFT JOIN public.input_obligors n ON (((n.obligor_id = o.obligor_id) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.name <> n.name), ((o.name IS NULL) <> (n.name IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'obligors'::text AS kind,
COALESCE(('obligor_id='::text || o.obligor_id), ''::text) AS row_key,
'sector'::text AS field,
NULL::double precision AS old_value,
NULL::double precision AS new_value,
o.sector AS old_text,
n.sector AS new_text,
o.load_id AS old_load_id
FROM (public.input_obligors o
LEFT JOIN public.input_obligors n ON (((n.obligor_id = o.obligor_id) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.sector <> n.sector), ((o.sector IS NULL) <> (n.sector IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'ratings'::text AS kind,
((COALESCE(('obligor_id='::text || o.obligor_id), ''::text) || COALESCE((' date='::text || (o.date)::text), ''::text)) || COALESCE((' agency='::text || NULLIF(o.agency, ''::text)), ''::text)) AS row_key,
'rating'::text AS field,
NULL::double precision AS old_value,
NULL::double precision AS new_value,
o.rating AS old_text,
n.rating AS new_text,
o.load_id AS old_load_id
FROM (public.input_ratings o
LEFT JOIN public.input_ratings n ON (((n.obligor_id = o.obligor_id) AND (n.date = o.date) AND (n.agency = o.agency) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.rating <> n.rating), ((o.rating IS NULL) <> (n.rating IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'exposures'::text AS kind,
(COALESCE(('date='::text || (o.date)::text), ''::text) || COALESCE((' exposure_id='::text || o.exposure_id), ''::text)) AS row_key,
'obligor_id'::text AS field,
NULL::double precision AS old_value,
NULL::double precision AS new_value,
o.obligor_id AS old_text,
n.obligor_id AS new_text,
o.load_id AS old_load_id
FROM (public.input_exposures o
LEFT JOIN public.input_exposures n ON (((n.date = o.date) AND (n.exposure_id = o.exposure_id) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.obligor_id <> n.obligor_id), ((o.obligor_id IS NULL) <> (n.obligor_id IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'exposures'::text AS kind,
(COALESCE(('date='::text || (o.date)::text), ''::text) || COALESCE((' exposure_id='::text || o.exposure_id), ''::text)) AS row_key,
'amount'::text AS field,
o.amount AS old_value,
n.amount AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_exposures o
LEFT JOIN public.input_exposures n ON (((n.date = o.date) AND (n.exposure_id = o.exposure_id) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.amount <> n.amount), ((o.amount IS NULL) <> (n.amount IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'exposures'::text AS kind,
(COALESCE(('date='::text || (o.date)::text), ''::text) || COALESCE((' exposure_id='::text || o.exposure_id), ''::text)) AS row_key,
'coupon'::text AS field,
o.coupon AS old_value,
n.coupon AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_exposures o
LEFT JOIN public.input_exposures n ON (((n.date = o.date) AND (n.exposure_id = o.exposure_id) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.coupon <> n.coupon), ((o.coupon IS NULL) <> (n.coupon IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'exposures'::text AS kind,
(COALESCE(('date='::text || (o.date)::text), ''::text) || COALESCE((' exposure_id='::text || o.exposure_id), ''::text)) AS row_key,
'maturity'::text AS field,
NULL::double precision AS old_value,
NULL::double precision AS new_value,
(o.maturity)::text AS old_text,
(n.maturity)::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_exposures o
LEFT JOIN public.input_exposures n ON (((n.date = o.date) AND (n.exposure_id = o.exposure_id) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.maturity <> n.maturity), ((o.maturity IS NULL) <> (n.maturity IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'exposures'::text AS kind,
(COALESCE(('date='::text || (o.date)::text), ''::text) || COALESCE((' exposure_id='::text || o.exposure_id), ''::text)) AS row_key,
'seniority'::text AS field,
NULL::double precision AS old_value,
NULL::double precision AS new_value,
o.seniority AS old_text,
n.seniority AS new_text,
o.load_id AS old_load_id
FROM (public.input_exposures o
LEFT JOIN public.input_exposures n ON (((n.date = o.date) AND (n.exposure_id = o.exposure_id) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.seniority <> n.seniority), ((o.seniority IS NULL) <> (n.seniority IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'exposures'::text AS kind,
(COALESCE(('date='::text || (o.date)::text), ''::text) || COALESCE((' exposure_id='::text || o.exposure_id), ''::text)) AS row_key,
'lgd'::text AS field,
o.lgd AS old_value,
n.lgd AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_exposures o
LEFT JOIN public.input_exposures n ON (((n.date = o.date) AND (n.exposure_id = o.exposure_id) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.lgd <> n.lgd), ((o.lgd IS NULL) <> (n.lgd IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'exposures'::text AS kind,
(COALESCE(('date='::text || (o.date)::text), ''::text) || COALESCE((' exposure_id='::text || o.exposure_id), ''::text)) AS row_key,
'lgd_sd'::text AS field,
o.lgd_sd AS old_value,
n.lgd_sd AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_exposures o
LEFT JOIN public.input_exposures n ON (((n.date = o.date) AND (n.exposure_id = o.exposure_id) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.lgd_sd <> n.lgd_sd), ((o.lgd_sd IS NULL) <> (n.lgd_sd IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'exposures'::text AS kind,
(COALESCE(('date='::text || (o.date)::text), ''::text) || COALESCE((' exposure_id='::text || o.exposure_id), ''::text)) AS row_key,
'frequency'::text AS field,
(o.frequency)::double precision AS old_value,
(n.frequency)::double precision AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_exposures o
LEFT JOIN public.input_exposures n ON (((n.date = o.date) AND (n.exposure_id = o.exposure_id) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.frequency <> n.frequency), ((o.frequency IS NULL) <> (n.frequency IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'exposures'::text AS kind,
(COALESCE(('date='::text || (o.date)::text), ''::text) || COALESCE((' exposure_id='::text || o.exposure_id), ''::text)) AS row_key,
'portfolio'::text AS field,
NULL::double precision AS old_value,
NULL::double precision AS new_value,
o.portfolio AS old_text,
n.portfolio AS new_text,
o.load_id AS old_load_id
FROM (public.input_exposures o
LEFT JOIN public.input_exposures n ON (((n.date = o.date) AND (n.exposure_id = o.exposure_id) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.portfolio <> n.portfolio), ((o.portfolio IS NULL) <> (n.portfolio IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'matrices'::text AS kind,
(((COALESCE(('basis='::text || o.basis), ''::text) || COALESCE((' year='::text || (NULLIF(o.year, 0))::text), ''::text)) || COALESCE((' from_rating='::text || o.from_rating), ''::text)) || COALESCE((' to_rating='::text || o.to_rating), ''::text)) AS row_key,
'probability'::text AS field,
o.probability AS old_value,
n.probability AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_matrices o
LEFT JOIN public.input_matrices n ON (((n.basis = o.basis) AND (n.year = o.year) AND (n.from_rating = o.from_rating) AND (n.to_rating = o.to_rating) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.probability <> n.probability), ((o.probability IS NULL) <> (n.probability IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'matrices'::text AS kind,
(((COALESCE(('basis='::text || o.basis), ''::text) || COALESCE((' year='::text || (NULLIF(o.year, 0))::text), ''::text)) || COALESCE((' from_rating='::text || o.from_rating), ''::text)) || COALESCE((' to_rating='::text || o.to_rating), ''::text)) AS row_key,
'count'::text AS field,
o.count AS old_value,
n.count AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_matrices o
LEFT JOIN public.input_matrices n ON (((n.basis = o.basis) AND (n.year = o.year) AND (n.from_rating = o.from_rating) AND (n.to_rating = o.to_rating) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.count <> n.count), ((o.count IS NULL) <> (n.count IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'default_rates'::text AS kind,
(COALESCE(('year='::text || (o.year)::text), ''::text) || COALESCE((' rating='::text || o.rating), ''::text)) AS row_key,
'default_rate'::text AS field,
o.default_rate AS old_value,
n.default_rate AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_default_rates o
LEFT JOIN public.input_default_rates n ON (((n.year = o.year) AND (n.rating = o.rating) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.default_rate <> n.default_rate), ((o.default_rate IS NULL) <> (n.default_rate IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'default_rates'::text AS kind,
(COALESCE(('year='::text || (o.year)::text), ''::text) || COALESCE((' rating='::text || o.rating), ''::text)) AS row_key,
'obligors'::text AS field,
(o.obligors)::double precision AS old_value,
(n.obligors)::double precision AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_default_rates o
LEFT JOIN public.input_default_rates n ON (((n.year = o.year) AND (n.rating = o.rating) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.obligors <> n.obligors), ((o.obligors IS NULL) <> (n.obligors IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'curves'::text AS kind,
(COALESCE(('date='::text || (o.date)::text), ''::text) || COALESCE(((' tenor='::text || ((round((NULLIF(o.tenor, (0)::double precision) * (360)::double precision)))::integer)::text) || '/360'::text), ''::text)) AS row_key,
'rate'::text AS field,
o.rate AS old_value,
n.rate AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_curves o
LEFT JOIN public.input_curves n ON (((n.date = o.date) AND (n.tenor = o.tenor) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.rate <> n.rate), ((o.rate IS NULL) <> (n.rate IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'spreads'::text AS kind,
((COALESCE(('date='::text || (o.date)::text), ''::text) || COALESCE((' rating='::text || o.rating), ''::text)) || COALESCE(((' tenor='::text || ((round((NULLIF(o.tenor, (0)::double precision) * (360)::double precision)))::integer)::text) || '/360'::text), ''::text)) AS row_key,
'spread'::text AS field,
o.spread AS old_value,
n.spread AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_spreads o
LEFT JOIN public.input_spreads n ON (((n.date = o.date) AND (n.rating = o.rating) AND (n.tenor = o.tenor) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.spread <> n.spread), ((o.spread IS NULL) <> (n.spread IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'prices'::text AS kind,
(COALESCE(('obligor_id='::text || o.obligor_id), ''::text) || COALESCE((' date='::text || (o.date)::text), ''::text)) AS row_key,
'close'::text AS field,
o.close AS old_value,
n.close AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_prices o
LEFT JOIN public.input_prices n ON (((n.obligor_id = o.obligor_id) AND (n.date = o.date) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.close <> n.close), ((o.close IS NULL) <> (n.close IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'prices'::text AS kind,
(COALESCE(('obligor_id='::text || o.obligor_id), ''::text) || COALESCE((' date='::text || (o.date)::text), ''::text)) AS row_key,
'adj_close'::text AS field,
o.adj_close AS old_value,
n.adj_close AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_prices o
LEFT JOIN public.input_prices n ON (((n.obligor_id = o.obligor_id) AND (n.date = o.date) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.adj_close <> n.adj_close), ((o.adj_close IS NULL) <> (n.adj_close IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'balance_sheets'::text AS kind,
((COALESCE(('obligor_id='::text || o.obligor_id), ''::text) || COALESCE((' period_end='::text || (o.period_end)::text), ''::text)) || COALESCE((' filed_on='::text || (NULLIF(o.filed_on, '0001-01-01'::date))::text), ''::text)) AS row_key,
'shares_outstanding'::text AS field,
o.shares_outstanding AS old_value,
n.shares_outstanding AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_balance_sheets o
LEFT JOIN public.input_balance_sheets n ON (((n.obligor_id = o.obligor_id) AND (n.period_end = o.period_end) AND (n.filed_on = o.filed_on) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.shares_outstanding <> n.shares_outstanding), ((o.shares_outstanding IS NULL) <> (n.shares_outstanding IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'balance_sheets'::text AS kind,
((COALESCE(('obligor_id='::text || o.obligor_id), ''::text) || COALESCE((' period_end='::text || (o.period_end)::text), ''::text)) || COALESCE((' filed_on='::text || (NULLIF(o.filed_on, '0001-01-01'::date))::text), ''::text)) AS row_key,
'current_liabilities'::text AS field,
o.current_liabilities AS old_value,
n.current_liabilities AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_balance_sheets o
LEFT JOIN public.input_balance_sheets n ON (((n.obligor_id = o.obligor_id) AND (n.period_end = o.period_end) AND (n.filed_on = o.filed_on) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.current_liabilities <> n.current_liabilities), ((o.current_liabilities IS NULL) <> (n.current_liabilities IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'balance_sheets'::text AS kind,
((COALESCE(('obligor_id='::text || o.obligor_id), ''::text) || COALESCE((' period_end='::text || (o.period_end)::text), ''::text)) || COALESCE((' filed_on='::text || (NULLIF(o.filed_on, '0001-01-01'::date))::text), ''::text)) AS row_key,
'long_term_debt'::text AS field,
o.long_term_debt AS old_value,
n.long_term_debt AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_balance_sheets o
LEFT JOIN public.input_balance_sheets n ON (((n.obligor_id = o.obligor_id) AND (n.period_end = o.period_end) AND (n.filed_on = o.filed_on) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.long_term_debt <> n.long_term_debt), ((o.long_term_debt IS NULL) <> (n.long_term_debt IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'balance_sheets'::text AS kind,
((COALESCE(('obligor_id='::text || o.obligor_id), ''::text) || COALESCE((' period_end='::text || (o.period_end)::text), ''::text)) || COALESCE((' filed_on='::text || (NULLIF(o.filed_on, '0001-01-01'::date))::text), ''::text)) AS row_key,
'total_liabilities'::text AS field,
o.total_liabilities AS old_value,
n.total_liabilities AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_balance_sheets o
LEFT JOIN public.input_balance_sheets n ON (((n.obligor_id = o.obligor_id) AND (n.period_end = o.period_end) AND (n.filed_on = o.filed_on) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.total_liabilities <> n.total_liabilities), ((o.total_liabilities IS NULL) <> (n.total_liabilities IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'balance_sheets'::text AS kind,
((COALESCE(('obligor_id='::text || o.obligor_id), ''::text) || COALESCE((' period_end='::text || (o.period_end)::text), ''::text)) || COALESCE((' filed_on='::text || (NULLIF(o.filed_on, '0001-01-01'::date))::text), ''::text)) AS row_key,
'total_assets'::text AS field,
o.total_assets AS old_value,
n.total_assets AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_balance_sheets o
LEFT JOIN public.input_balance_sheets n ON (((n.obligor_id = o.obligor_id) AND (n.period_end = o.period_end) AND (n.filed_on = o.filed_on) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.total_assets <> n.total_assets), ((o.total_assets IS NULL) <> (n.total_assets IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'indicators'::text AS kind,
((COALESCE(('indicator='::text || o.indicator), ''::text) || COALESCE((' date='::text || (o.date)::text), ''::text)) || COALESCE((' rating='::text || NULLIF(o.rating, ''::text)), ''::text)) AS row_key,
'value'::text AS field,
o.value AS old_value,
n.value AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_indicators o
LEFT JOIN public.input_indicators n ON (((n.indicator = o.indicator) AND (n.date = o.date) AND (n.rating = o.rating) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.value <> n.value), ((o.value IS NULL) <> (n.value IS NULL))))
UNION ALL
SELECT o.superseded_by AS load_id,
'sector_factors'::text AS kind,
(COALESCE(('date='::text || (o.date)::text), ''::text) || COALESCE((' sector='::text || o.sector), ''::text)) AS row_key,
'factor'::text AS field,
o.factor AS old_value,
n.factor AS new_value,
NULL::text AS old_text,
NULL::text AS new_text,
o.load_id AS old_load_id
FROM (public.input_sector_factors o
LEFT JOIN public.input_sector_factors n ON (((n.date = o.date) AND (n.sector = o.sector) AND (n.load_id = o.superseded_by))))
WHERE ((o.superseded_by IS NOT NULL) AND COALESCE((o.factor <> n.factor), ((o.factor IS NULL) <> (n.factor IS NULL))));
CREATE VIEW public.v_revaluations AS
SELECT r.run_id,
r.as_of,
r.label,
t.exposure_id,
t.end_grade,
e.obligor_id,
e.grade,
t.value
FROM ((public.latest_runs r
CROSS JOIN public.run_revaluations t)
JOIN public.run_exposures e ON (((e.run_id = t.run_id) AND (e.exposure_id = t.exposure_id))))
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_risk_contributions AS
SELECT r.run_id,
r.as_of,
r.label,
t.model,
t.basis,
t.confidence,
t.exposure_id,
e.obligor_id,
e.sector,
e.grade,
e.portfolio,
e.exposure,
t.expected_loss,
t.stdev_contribution,
t.cvar_contribution
FROM ((public.latest_runs r
CROSS JOIN public.run_risk_contributions t)
JOIN public.run_exposures e ON (((e.run_id = t.run_id) AND (e.exposure_id = t.exposure_id))))
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_run_loads AS
SELECT r.run_id,
r.as_of,
r.label,
l.load_id,
l.created_at,
l.reverts,
f.file,
f.kind,
f.sha256,
f.rows_read,
f.inferred
FROM ((public.runs r
JOIN public.loads l ON ((l.load_id <= r.last_load_id)))
LEFT JOIN public.load_files f ON ((f.load_id = l.load_id)));
CREATE VIEW public.v_run_matrices AS
SELECT r.run_id,
r.as_of,
r.label,
t.basis,
t.from_rating,
t.to_rating,
t.year,
t.source,
t.probability,
t.from_rank,
t.to_rank
FROM (public.latest_runs r
CROSS JOIN public.run_matrices t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_run_settings AS
SELECT r.run_id,
r.as_of,
r.label,
t.name,
t.value
FROM (public.runs r
CROSS JOIN public.run_settings t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_run_steps AS
SELECT r.run_id,
r.as_of,
r.label,
t."position",
t.step,
t.status,
t.seconds,
t.detail
FROM (public.runs r
CROSS JOIN public.run_steps t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_runs AS
SELECT t.run_id,
t.as_of,
t.label,
t.status,
t.started_at,
t.finished_at,
t.error,
t.book_as_of,
t.last_load_id,
t.seed,
t.version,
t.fingerprint,
t.pruned
FROM public.runs t;
CREATE VIEW public.v_scheduled_jobs AS
SELECT t.job,
t.due,
t.status,
t.finished_at,
t.error
FROM public.scheduled_jobs t;
CREATE VIEW public.v_sector_distance AS
SELECT r.run_id,
r.as_of,
r.label,
t.sector,
t.model,
t.method,
t.weighting,
t.obligors,
t.dd,
t.cdd,
t.pd,
t.cpd,
t.diversification,
t.diversified_dd,
t.diversified_cdd,
t.asset_volatility,
t.conditional_volatility
FROM (public.latest_runs r
CROSS JOIN public.run_sector_distance t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_sector_factors AS
SELECT r.run_id,
r.as_of,
r.label,
t.sector,
t.obligors,
t.equity_var,
t.equity_cvar,
t.factor,
t.factor_source,
t.median_dd,
t.asset_correlation
FROM (public.latest_runs r
CROSS JOIN public.run_sector_factors t)
WHERE (t.run_id = r.run_id);
CREATE VIEW public.v_studies AS
SELECT t.study_id,
t.kind,
t.label,
t.first_year,
t.last_year,
t.step,
t.last_load_id,
t.created_at,
t.version
FROM public.studies t;
CREATE VIEW public.v_study_errors AS
SELECT r.study_id,
r.label,
t.span,
t.n,
t.historical_se,
t.monte_carlo_se
FROM (public.studies r
CROSS JOIN public.study_errors t)
WHERE ((t.study_id = r.study_id) AND (r.study_id = ( SELECT max(studies.study_id) AS max
FROM public.studies
WHERE (studies.kind = 'study'::text))));
CREATE VIEW public.v_study_measures AS
SELECT r.study_id,
r.label,
t.span,
t.model,
NULLIF(t.basis, ''::text) AS basis,
t.method,
t.first_year,
t.last_year,
t.obligors,
t.plain,
t.conditional,
t.ratio,
t.normal_ratio,
t.f_statistic,
t.p_value,
t.dd,
t.cdd,
t.pd,
t.cpd,
t.diversification
FROM (public.studies r
CROSS JOIN public.study_measures t)
WHERE ((t.study_id = r.study_id) AND (r.study_id = ( SELECT max(studies.study_id) AS max
FROM public.studies
WHERE (studies.kind = 'study'::text))));
CREATE VIEW public.v_study_rank_tests AS
SELECT r.study_id,
r.label,
t.period,
t.measure,
t.other_period,
t.other_measure,
t.rho,
t.p_value,
t.n,
t.stars
FROM (public.studies r
CROSS JOIN public.study_rank_tests t)
WHERE ((t.study_id = r.study_id) AND (r.study_id = ( SELECT max(studies.study_id) AS max
FROM public.studies
WHERE (studies.kind = 'study'::text))));
CREATE VIEW public.v_study_runs AS
SELECT r.study_id,
r.label,
t.as_of,
t.run_id
FROM (public.studies r
CROSS JOIN public.study_runs t)
WHERE (t.study_id = r.study_id);
CREATE VIEW public.v_study_sectors AS
SELECT r.study_id,
r.label,
t.period,
t.sector,
t.measure,
t.obligors,
t.value,
t.risk_rank,
t.movement
FROM (public.studies r
CROSS JOIN public.study_sectors t)
WHERE ((t.study_id = r.study_id) AND (r.study_id = ( SELECT max(studies.study_id) AS max
FROM public.studies
WHERE (studies.kind = 'study'::text))));
CREATE VIEW public.v_study_series AS
SELECT r.study_id,
r.label,
t.as_of,
t.model,
NULLIF(t.basis, ''::text) AS basis,
NULLIF(t.method, ''::text) AS method,
t.measure,
t.value
FROM (public.studies r
CROSS JOIN public.study_series t)
WHERE ((t.study_id = r.study_id) AND (r.study_id = ( SELECT max(studies.study_id) AS max
FROM public.studies)));
CREATE VIEW public.v_study_stability AS
SELECT r.study_id,
r.label,
t.span,
t.measure,
t.simulations,
t.historical,
t.historical_se,
t.monte_carlo_se,
t.share_within
FROM (public.studies r
CROSS JOIN public.study_stability t)
WHERE ((t.study_id = r.study_id) AND (r.study_id = ( SELECT max(studies.study_id) AS max
FROM public.studies
WHERE (studies.kind = 'study'::text))));
CREATE VIEW public.v_transition_matrices AS
SELECT t.basis,
NULLIF(t.year, 0) AS year,
t.from_rating,
t.to_rating,
t.source,
t.probability,
t.from_rank,
t.to_rank
FROM public.transition_matrices t;
CREATE VIEW public.v_var_backtest AS
SELECT r.backtest_id,
r.label,
t.as_of,
t.model,
t.basis,
t.method,
t.confidence,
t.var,
t.cvar,
t.realised_loss,
t.breach,
t.run_id,
t.horizon
FROM (public.backtests r
CROSS JOIN public.backtest_var_backtest t)
WHERE ((t.backtest_id = r.backtest_id) AND (r.backtest_id = ( SELECT max(backtests.backtest_id) AS max
FROM public.backtests)));
CREATE VIEW public.v_watchlist AS
SELECT r.run_id,
r.as_of,
r.label,
t.obligor_id,
t.sector,
t.grade,
t.exposure,
t.dd,
t.cdd,
t.benchmark_dd,
t.dd_fall,
t.dd_rank,
t.fall_rank,
t.reason
FROM (public.latest_runs r
CROSS JOIN public.run_watchlist t)
WHERE (t.run_id = r.run_id);
ALTER TABLE ONLY public.backtests ALTER COLUMN backtest_id SET DEFAULT nextval('public.backtests_backtest_id_seq'::regclass);
ALTER TABLE ONLY public.loads ALTER COLUMN load_id SET DEFAULT nextval('public.loads_load_id_seq'::regclass);
ALTER TABLE ONLY public.runs ALTER COLUMN run_id SET DEFAULT nextval('public.runs_run_id_seq'::regclass);
ALTER TABLE ONLY public.studies ALTER COLUMN study_id SET DEFAULT nextval('public.studies_study_id_seq'::regclass);
INSERT INTO public.alembic_version VALUES
('0004');
INSERT INTO public.backtest_discrimination VALUES
(1, 2020, 'cdd', 'priced', 4, 0, NULL, NULL, NULL, 0.004698765133558936, NULL, 'no AUC: it needs a defaulter and a survivor'),
(1, 2020, 'dd', 'priced', 4, 0, NULL, NULL, NULL, 1.4132646182132448e-05, NULL, 'no AUC: it needs a defaulter and a survivor'),
(1, 2020, 'grade', 'priced', 4, 0, NULL, NULL, NULL, 0.0008125000000000001, NULL, 'no AUC: it needs a defaulter and a survivor'),
(1, 2020, 'grade', 'rated', 6, 1, 0.8, NULL, 0.6000000000000001, 0.15414583333333334, NULL, NULL),
(1, 0, 'cdd', 'priced', 4, 0, NULL, NULL, NULL, 0.004698765133558936, NULL, 'no AUC: it needs a defaulter and a survivor'),
(1, 0, 'dd', 'priced', 4, 0, NULL, NULL, NULL, 1.4132646182132448e-05, NULL, 'no AUC: it needs a defaulter and a survivor'),
(1, 0, 'grade', 'priced', 4, 0, NULL, NULL, NULL, 0.0008125000000000001, NULL, 'no AUC: it needs a defaulter and a survivor'),
(1, 0, 'grade', 'rated', 6, 1, 0.8, NULL, 0.6000000000000001, 0.15414583333333334, NULL, NULL);
INSERT INTO public.backtest_migration_backtest VALUES
(1, 2020, 'A', 'A', 0, 0, 2, 0.6666666666666666, NULL, 0.92, NULL, NULL),
(1, 2020, 'A', 'B', 0, 1, 1, 0.3333333333333333, NULL, 0.075, 0.6123724356957945, 0.72985431269629),
(1, 2020, 'A', 'D', 0, 2, 0, 0, NULL, 0.005, NULL, NULL),
(1, 2020, 'B', 'A', 1, 0, 0, 0, NULL, 0.06, 2.449489742783178, 0.9928470607822851),
(1, 2020, 'B', 'B', 1, 1, 2, 0.6666666666666666, NULL, 0.9, NULL, NULL),
(1, 2020, 'B', 'D', 1, 2, 1, 0.3333333333333333, NULL, 0.04, NULL, NULL);
INSERT INTO public.backtest_pd_backtest VALUES
(1, 2020, 'ttc', 'A', 3, 0, 0.005, 0.14345174937792804, 1, 'green', 1, 0, 'ratings', 0),
(1, 2020, 'ttc', 'B', 3, 1, 0.04, 0.026191616947765298, 0.11526399999999995, 'amber', 0.11179409346391064, 0.3333333333333333, 'ratings', 1),
(1, 2020, 'ttc', 'all', 6, 1, 0.022500000000000003, 0.03286036621210083, 0.12763025263333955, 'amber', 0.12069841723483771, 0.16666666666666666, 'ratings', NULL);
INSERT INTO public.backtest_tests VALUES
(1, 'acerbi_szekely', 'xtreme_i ttc 0.99', 0, 1, 1, 1, 'green', 'too few periods for power: a doubled breach rate is caught 2% of the time'),
(1, 'acerbi_szekely', 'xtreme_t ttc 0.99', 0, 1, 1, 1, 'green', 'too few periods for power: a doubled breach rate is caught 2% of the time'),
(1, 'bandwidth', 'lower', 2020, NULL, NULL, 6, NULL, NULL),
(1, 'bandwidth', 'upper', 2020, 1, NULL, 6, NULL, NULL),
(1, 'basel_light', 'xtreme_i ttc 0.99', 0, 0, NULL, 1, 'green', 'too few periods for power: a doubled breach rate is caught 2% of the time'),
(1, 'basel_light', 'xtreme_t ttc 0.99', 0, 0, NULL, 1, 'green', 'too few periods for power: a doubled breach rate is caught 2% of the time'),
(1, 'christoffersen', 'xtreme_i ttc 0.99', 0, 0, 1, 1, 'green', 'too few periods for power: a doubled breach rate is caught 2% of the time'),
(1, 'christoffersen', 'xtreme_t ttc 0.99', 0, 0, 1, 1, 'green', 'too few periods for power: a doubled breach rate is caught 2% of the time'),
(1, 'concentration', 'obligors', 2020, 0, 1, 6, 'green', NULL),
(1, 'hosmer_lemeshow', 'ttc', 2020, 6.737297599106644, 0.034436136044270406, 6, 'amber', 'a grade expects under one default, so p is too small'),
(1, 'kupiec', 'xtreme_i ttc 0.99', 0, 0.0201006717070029, 0.8872562800759088, 1, 'green', 'too few periods for power: a doubled breach rate is caught 2% of the time'),
(1, 'kupiec', 'xtreme_t ttc 0.99', 0, 0.0201006717070029, 0.8872562800759088, 1, 'green', 'too few periods for power: a doubled breach rate is caught 2% of the time'),
(1, 'matrix_chi_square', 'ttc', 2020, 0, NULL, 6, NULL, 'takes obligors as independent, so it rejects in a year far from the forecast''s');
INSERT INTO public.backtest_var_backtest VALUES
(1, '2019-12-31', 'xtreme_i', 'ttc', 'copula', 0.99, 422098.46875, 546411.7812728789, 304026.5777530299, 0, 1, '2020-12-31'),
(1, '2019-12-31', 'xtreme_t', 'ttc', 'copula', 0.99, 422098.46875, 542625.1114464717, 304026.5777530299, 0, 1, '2020-12-31');
INSERT INTO public.backtests VALUES
(1, 'official', 2020, 2020, 1, '2026-12-22 12:07:21.393217', '0.1.0');
INSERT INTO public.input_balance_sheets VALUES
('SYN1', '2019-06-30', '0001-01-01', 1, 1000, 10000, NULL, 15000, 150000, NULL),
('SYN2', '2019-06-30', '0001-01-01', 1, 1000, 20000, NULL, 25000, 150000, NULL),
('SYN3', '2019-06-30', '0001-01-01', 1, 1000, 30000, NULL, 35000, 150000, NULL),
('SYN4', '2019-06-30', '0001-01-01', 1, 1000, 40000, NULL, 45000, 150000, NULL);
INSERT INTO public.input_curves VALUES
('2019-12-31', 5, 1, 0.025, NULL),
('2019-12-31', 1, 1, 0.02, 2),
('2019-12-31', 1, 2, 0.03, 3),
('2019-12-31', 1, 3, 0.02, NULL);
INSERT INTO public.input_default_rates VALUES
(2020, 'A', 1, 0.01, 400, NULL),
(2020, 'B', 1, 0.07, 300, NULL);
INSERT INTO public.input_exposures VALUES
('2019-12-31', 'L1', 1, 'SYN1', 100000, 0.05, '2024-06-30', NULL, 0.45, NULL, NULL, 'synthetic', NULL),
('2019-12-31', 'L2', 1, 'SYN2', 200000, 0.05, '2024-06-30', NULL, 0.45, NULL, NULL, 'synthetic', NULL),
('2019-12-31', 'L3', 1, 'SYN3', 300000, 0.05, '2024-06-30', NULL, 0.45, NULL, NULL, 'synthetic', NULL),
('2019-12-31', 'L4', 1, 'SYN4', 400000, 0.05, '2024-06-30', NULL, 0.45, NULL, NULL, 'synthetic', NULL),
('2019-12-31', 'L5', 1, 'SYN5', 500000, 0.05, '2024-06-30', NULL, 0.45, NULL, NULL, 'synthetic', NULL),
('2019-12-31', 'L6', 1, 'SYN6', 600000, 0.05, '2024-06-30', NULL, 0.45, NULL, NULL, 'synthetic', NULL);
INSERT INTO public.input_indicators VALUES
('charge_off', '2019-12-31', '', 1, 0.005, NULL),
('charge_off', '2020-12-31', '', 1, 0.009, NULL);
INSERT INTO public.input_matrices VALUES
('ttc', 0, 'A', 'A', 1, 0.92, NULL, NULL),
('ttc', 0, 'A', 'B', 1, 0.075, NULL, NULL),
('ttc', 0, 'A', 'D', 1, 0.005, NULL, NULL),
('ttc', 0, 'B', 'A', 1, 0.06, NULL, NULL),
('ttc', 0, 'B', 'B', 1, 0.9, NULL, NULL),
('ttc', 0, 'B', 'D', 1, 0.04, NULL, NULL);
INSERT INTO public.input_obligors VALUES
('SYN1', 1, 'Synthetic firm 1', 'Energy', NULL),
('SYN2', 1, 'Synthetic firm 2', 'Energy', NULL),
('SYN3', 1, 'Synthetic firm 3', 'Retail', NULL),
('SYN4', 1, 'Synthetic firm 4', 'Retail', NULL),
('SYN5', 1, 'Synthetic firm 5', 'Retail', NULL),
('SYN6', 1, 'Synthetic firm 6', 'Retail', NULL);
INSERT INTO public.input_prices VALUES
('SYN1', '2019-12-02', 1, 49.78, NULL, NULL),
('SYN1', '2019-12-03', 1, 51.01, NULL, NULL),
('SYN1', '2019-12-04', 1, 52.18, NULL, NULL),
('SYN1', '2019-12-05', 1, 52.99, NULL, NULL),
('SYN1', '2019-12-06', 1, 51.35, NULL, NULL),
('SYN1', '2019-12-09', 1, 51.37, NULL, NULL),
('SYN1', '2019-12-10', 1, 50.12, NULL, NULL),
('SYN1', '2019-12-11', 1, 50.22, NULL, NULL),
('SYN1', '2019-12-12', 1, 50.63, NULL, NULL),
('SYN1', '2019-12-13', 1, 49.05, NULL, NULL),
('SYN1', '2019-12-16', 1, 49.21, NULL, NULL),
('SYN1', '2019-12-17', 1, 50.93, NULL, NULL),
('SYN1', '2019-12-18', 1, 48.47, NULL, NULL),
('SYN1', '2019-12-19', 1, 47.75, NULL, NULL),
('SYN1', '2019-12-20', 1, 47.8, NULL, NULL),
('SYN1', '2019-12-23', 1, 46.08, NULL, NULL),
('SYN1', '2019-12-24', 1, 46.06, NULL, NULL),
('SYN1', '2019-12-25', 1, 46.03, NULL, NULL),
('SYN1', '2019-12-26', 1, 46.99, NULL, NULL),
('SYN1', '2019-12-27', 1, 48.55, NULL, NULL),
('SYN1', '2019-12-30', 1, 47.71, NULL, NULL),
('SYN1', '2019-12-31', 1, 47.71, NULL, NULL),
('SYN1', '2020-12-01', 1, 48.5, NULL, NULL),
('SYN1', '2020-12-02', 1, 49.89, NULL, NULL),
('SYN1', '2020-12-03', 1, 51, NULL, NULL),
('SYN1', '2020-12-04', 1, 50.71, NULL, NULL),
('SYN1', '2020-12-07', 1, 51.24, NULL, NULL),
('SYN1', '2020-12-08', 1, 50.02, NULL, NULL),
('SYN1', '2020-12-09', 1, 49.58, NULL, NULL),
('SYN1', '2020-12-10', 1, 49.45, NULL, NULL),
('SYN1', '2020-12-11', 1, 48.65, NULL, NULL),
('SYN1', '2020-12-14', 1, 49.4, NULL, NULL),
('SYN1', '2020-12-15', 1, 49.65, NULL, NULL),
('SYN1', '2020-12-16', 1, 51.09, NULL, NULL),
('SYN1', '2020-12-17', 1, 50.2, NULL, NULL),
('SYN1', '2020-12-18', 1, 51, NULL, NULL),
('SYN1', '2020-12-21', 1, 50.02, NULL, NULL),
('SYN1', '2020-12-22', 1, 49.87, NULL, NULL),
('SYN1', '2020-12-23', 1, 49.88, NULL, NULL),
('SYN1', '2020-12-24', 1, 50.38, NULL, NULL),
('SYN1', '2020-12-25', 1, 48.97, NULL, NULL),
('SYN1', '2020-12-28', 1, 51.5, NULL, NULL),
('SYN1', '2020-12-29', 1, 53.16, NULL, NULL),
('SYN1', '2020-12-30', 1, 53.19, NULL, NULL),
('SYN1', '2020-12-31', 1, 51.29, NULL, NULL),
('SYN2', '2019-12-02', 1, 51.58, NULL, NULL),
('SYN2', '2019-12-03', 1, 51.84, NULL, NULL),
('SYN2', '2019-12-04', 1, 51.01, NULL, NULL),
('SYN2', '2019-12-05', 1, 49.9, NULL, NULL),
('SYN2', '2019-12-06', 1, 51.25, NULL, NULL),
('SYN2', '2019-12-09', 1, 53.19, NULL, NULL),
('SYN2', '2019-12-10', 1, 54.29, NULL, NULL),
('SYN2', '2019-12-11', 1, 57.11, NULL, NULL),
('SYN2', '2019-12-12', 1, 56.57, NULL, NULL),
('SYN2', '2019-12-13', 1, 55.09, NULL, NULL),
('SYN2', '2019-12-16', 1, 55.21, NULL, NULL),
('SYN2', '2019-12-17', 1, 54.93, NULL, NULL),
('SYN2', '2019-12-18', 1, 53.31, NULL, NULL),
('SYN2', '2019-12-19', 1, 51.73, NULL, NULL),
('SYN2', '2019-12-20', 1, 50.61, NULL, NULL),
('SYN2', '2019-12-23', 1, 49.35, NULL, NULL),
('SYN2', '2019-12-24', 1, 48.38, NULL, NULL),
('SYN2', '2019-12-25', 1, 48.82, NULL, NULL),
('SYN2', '2019-12-26', 1, 49.96, NULL, NULL),
('SYN2', '2019-12-27', 1, 50.83, NULL, NULL),
('SYN2', '2019-12-30', 1, 49.31, NULL, NULL),
('SYN2', '2019-12-31', 1, 49.29, NULL, NULL),
('SYN2', '2020-12-01', 1, 48.79, NULL, NULL),
('SYN2', '2020-12-02', 1, 46.78, NULL, NULL),
('SYN2', '2020-12-03', 1, 47.77, NULL, NULL),
('SYN2', '2020-12-04', 1, 46.05, NULL, NULL),
('SYN2', '2020-12-07', 1, 45.28, NULL, NULL),
('SYN2', '2020-12-08', 1, 44.65, NULL, NULL),
('SYN2', '2020-12-09', 1, 43.3, NULL, NULL),
('SYN2', '2020-12-10', 1, 42.99, NULL, NULL),
('SYN2', '2020-12-11', 1, 42.41, NULL, NULL),
('SYN2', '2020-12-14', 1, 43.19, NULL, NULL),
('SYN2', '2020-12-15', 1, 43.62, NULL, NULL),
('SYN2', '2020-12-16', 1, 42.31, NULL, NULL),
('SYN2', '2020-12-17', 1, 42.97, NULL, NULL),
('SYN2', '2020-12-18', 1, 42.79, NULL, NULL),
('SYN2', '2020-12-21', 1, 40.75, NULL, NULL),
('SYN2', '2020-12-22', 1, 40.45, NULL, NULL),
('SYN2', '2020-12-23', 1, 40.54, NULL, NULL),
('SYN2', '2020-12-24', 1, 40.15, NULL, NULL),
('SYN2', '2020-12-25', 1, 39.53, NULL, NULL),
('SYN2', '2020-12-28', 1, 40.54, NULL, NULL),
('SYN2', '2020-12-29', 1, 41.21, NULL, NULL),
('SYN2', '2020-12-30', 1, 40.98, NULL, NULL),
('SYN2', '2020-12-31', 1, 40.61, NULL, NULL),
('SYN3', '2019-12-02', 1, 52.1, NULL, NULL),
('SYN3', '2019-12-03', 1, 50.75, NULL, NULL),
('SYN3', '2019-12-04', 1, 51.65, NULL, NULL),
('SYN3', '2019-12-05', 1, 51.05, NULL, NULL),
('SYN3', '2019-12-06', 1, 50.14, NULL, NULL),
('SYN3', '2019-12-09', 1, 51.76, NULL, NULL),
('SYN3', '2019-12-10', 1, 53.51, NULL, NULL),
('SYN3', '2019-12-11', 1, 52.86, NULL, NULL),
('SYN3', '2019-12-12', 1, 54.45, NULL, NULL),
('SYN3', '2019-12-13', 1, 52.27, NULL, NULL),
('SYN3', '2019-12-16', 1, 53.14, NULL, NULL),
('SYN3', '2019-12-17', 1, 54.88, NULL, NULL),
('SYN3', '2019-12-18', 1, 54.1, NULL, NULL),
('SYN3', '2019-12-19', 1, 52.43, NULL, NULL),
('SYN3', '2019-12-20', 1, 50.37, NULL, NULL),
('SYN3', '2019-12-23', 1, 50.44, NULL, NULL),
('SYN3', '2019-12-24', 1, 50.14, NULL, NULL),
('SYN3', '2019-12-25', 1, 49.15, NULL, NULL),
('SYN3', '2019-12-26', 1, 50.62, NULL, NULL),
('SYN3', '2019-12-27', 1, 49.97, NULL, NULL),
('SYN3', '2019-12-30', 1, 50.13, NULL, NULL),
('SYN3', '2019-12-31', 1, 51.45, NULL, NULL),
('SYN3', '2020-12-01', 1, 52.01, NULL, NULL),
('SYN3', '2020-12-02', 1, 53.58, NULL, NULL),
('SYN3', '2020-12-03', 1, 54.73, NULL, NULL),
('SYN3', '2020-12-04', 1, 54.69, NULL, NULL),
('SYN3', '2020-12-07', 1, 54.17, NULL, NULL),
('SYN3', '2020-12-08', 1, 51.87, NULL, NULL),
('SYN3', '2020-12-09', 1, 49.1, NULL, NULL),
('SYN3', '2020-12-10', 1, 49.03, NULL, NULL),
('SYN3', '2020-12-11', 1, 46.88, NULL, NULL),
('SYN3', '2020-12-14', 1, 46.78, NULL, NULL),
('SYN3', '2020-12-15', 1, 46.52, NULL, NULL),
('SYN3', '2020-12-16', 1, 46.68, NULL, NULL),
('SYN3', '2020-12-17', 1, 46.64, NULL, NULL),
('SYN3', '2020-12-18', 1, 48.21, NULL, NULL),
('SYN3', '2020-12-21', 1, 46.51, NULL, NULL),
('SYN3', '2020-12-22', 1, 47.97, NULL, NULL),
('SYN3', '2020-12-23', 1, 49.11, NULL, NULL),
('SYN3', '2020-12-24', 1, 50.96, NULL, NULL),
('SYN3', '2020-12-25', 1, 48.73, NULL, NULL),
('SYN3', '2020-12-28', 1, 52.2, NULL, NULL),
('SYN3', '2020-12-29', 1, 53.88, NULL, NULL),
('SYN3', '2020-12-30', 1, 57.96, NULL, NULL),
('SYN3', '2020-12-31', 1, 58.98, NULL, NULL),
('SYN4', '2019-12-02', 1, 51.93, NULL, NULL),
('SYN4', '2019-12-03', 1, 51.82, NULL, NULL),
('SYN4', '2019-12-04', 1, 52.78, NULL, NULL),
('SYN4', '2019-12-05', 1, 52.4, NULL, NULL),
('SYN4', '2019-12-06', 1, 52.32, NULL, NULL),
('SYN4', '2019-12-09', 1, 53.28, NULL, NULL),
('SYN4', '2019-12-10', 1, 55.43, NULL, NULL),
('SYN4', '2019-12-11', 1, 55.49, NULL, NULL),
('SYN4', '2019-12-12', 1, 55.11, NULL, NULL),
('SYN4', '2019-12-13', 1, 52.71, NULL, NULL),
('SYN4', '2019-12-16', 1, 51.44, NULL, NULL),
('SYN4', '2019-12-17', 1, 51.03, NULL, NULL),
('SYN4', '2019-12-18', 1, 49.44, NULL, NULL),
('SYN4', '2019-12-19', 1, 49.77, NULL, NULL),
('SYN4', '2019-12-20', 1, 49.71, NULL, NULL),
('SYN4', '2019-12-23', 1, 47.01, NULL, NULL),
('SYN4', '2019-12-24', 1, 46.55, NULL, NULL),
('SYN4', '2019-12-25', 1, 47.67, NULL, NULL),
('SYN4', '2019-12-26', 1, 48.73, NULL, NULL),
('SYN4', '2019-12-27', 1, 49.36, NULL, NULL),
('SYN4', '2019-12-30', 1, 48.71, NULL, NULL),
('SYN4', '2019-12-31', 1, 50.07, NULL, NULL),
('SYN4', '2020-12-01', 1, 50.99, NULL, NULL),
('SYN4', '2020-12-02', 1, 51.61, NULL, NULL),
('SYN4', '2020-12-03', 1, 52.65, NULL, NULL),
('SYN4', '2020-12-04', 1, 51.88, NULL, NULL),
('SYN4', '2020-12-07', 1, 50.44, NULL, NULL),
('SYN4', '2020-12-08', 1, 50.05, NULL, NULL),
('SYN4', '2020-12-09', 1, 50.22, NULL, NULL),
('SYN4', '2020-12-10', 1, 52.25, NULL, NULL),
('SYN4', '2020-12-11', 1, 53.19, NULL, NULL),
('SYN4', '2020-12-14', 1, 54, NULL, NULL),
('SYN4', '2020-12-15', 1, 52.31, NULL, NULL),
('SYN4', '2020-12-16', 1, 52.52, NULL, NULL),
('SYN4', '2020-12-17', 1, 52.23, NULL, NULL),
('SYN4', '2020-12-18', 1, 52.88, NULL, NULL),
('SYN4', '2020-12-21', 1, 53.51, NULL, NULL),
('SYN4', '2020-12-22', 1, 52.06, NULL, NULL),
('SYN4', '2020-12-23', 1, 51.98, NULL, NULL),
('SYN4', '2020-12-24', 1, 54.02, NULL, NULL),
('SYN4', '2020-12-25', 1, 52.51, NULL, NULL),
('SYN4', '2020-12-28', 1, 52.88, NULL, NULL),
('SYN4', '2020-12-29', 1, 53.95, NULL, NULL),
('SYN4', '2020-12-30', 1, 54.5, NULL, NULL),
('SYN4', '2020-12-31', 1, 27.25, NULL, NULL);
INSERT INTO public.input_ratings VALUES
('SYN1', '2019-01-15', '', 1, 'A', NULL),
('SYN1', '2020-03-02', '', 1, 'B', NULL),
('SYN2', '2019-01-15', '', 1, 'B', NULL),
('SYN3', '2019-01-15', '', 1, 'A', NULL),
('SYN4', '2019-01-15', '', 1, 'B', NULL),
('SYN5', '2019-01-15', '', 1, 'A', NULL),
('SYN6', '2019-01-15', '', 1, 'B', NULL),
('SYN6', '2020-09-01', '', 1, 'D', NULL);
INSERT INTO public.input_scale VALUES
('A', 1, 1, 'AAA|AA', NULL),
('B', 1, 2, 'BBB|BB|CCC', NULL),
('D', 1, 3, NULL, NULL);
INSERT INTO public.input_sector_factors VALUES
('2020-12-31', 'Energy', 1, 1.5, NULL);
INSERT INTO public.input_spreads VALUES
('2019-12-31', 'A', 0, 1, 0.008, NULL),
('2019-12-31', 'B', 0, 1, 0.035, NULL);
INSERT INTO public.latest_runs VALUES
('2019-12-31', 'official', 1),
('2020-12-31', 'official', 2),
('2019-12-31', 'wider', 3);
INSERT INTO public.load_changes VALUES
(1, 'scale', 3, 0, NULL),
(1, 'obligors', 6, 0, NULL),
(1, 'ratings', 8, 0, '2019-01-15'),
(1, 'exposures', 6, 0, '2019-12-31'),
(1, 'matrices', 6, 0, NULL),
(1, 'default_rates', 2, 0, '2020-01-01'),
(1, 'curves', 2, 0, '2019-12-31'),
(1, 'spreads', 2, 0, '2019-12-31'),
(1, 'prices', 180, 0, '2019-12-02'),
(1, 'balance_sheets', 4, 0, '2019-06-30'),
(1, 'indicators', 2, 0, '2019-12-31'),
(1, 'sector_factors', 1, 0, '2020-12-31'),
(2, 'curves', 1, 1, '2019-12-31'),
(3, 'curves', 1, 1, '2019-12-31');
INSERT INTO public.load_files VALUES
(1, 0, 'synthetic/scale.csv', 'scale', '098fe5ebf5b02bf753ddcf00468d834077ef8d3a36c50e26bd529d38545f7243', 3, 'A is the best grade, and D is default'),
(1, 1, 'synthetic/balance_sheets.csv', 'balance_sheets', '820e382f3f79f7bd540746a90f2c41f9a4acf349ecc12ab1fce4940aa43dfdb3', 4, NULL),
(1, 2, 'synthetic/curves.csv', 'curves', '1563e527072dc27d8c57dc64743cd68f4ac9a126d3d8a1f79c6da2a563df76e5', 2, NULL),
(1, 3, 'synthetic/default_rates.csv', 'default_rates', 'f013b3958c8c87f00a726a5a3af72862fde5076ec68af64071cf5f091d3a4491', 2, NULL),
(1, 4, 'synthetic/exposures.csv', 'exposures', '7c62c7e6e5b2436404fe8ff569fc40356f00581d20158611488bbe02699cab1b', 6, NULL),
(1, 5, 'synthetic/indicators.csv', 'indicators', '89d7e5419915d019bacf89c4f72a99dfd5648198f8911e691405a1d6fc4beff6', 2, NULL),
(1, 6, 'synthetic/matrices.csv', 'matrices', 'be53c695ff7a36b7c08742597d82e8a93c6c71c0285421ad4d27e3cc9083f156', 6, 'from_rating is column ''from''; one column for each to_rating: A to D; no year, so it is the TTC matrix (--value year=YEAR makes it a PIT one)'),
(1, 7, 'synthetic/obligors.csv', 'obligors', 'ecca6c71cd84dcd0d6c23857ea9860cde4e5315e57757bd1cbe3b6544bbe955f', 6, NULL),
(1, 8, 'synthetic/prices.csv', 'prices', 'ed49cde272eddd1d54b82374ef613b9d2a537fd54b0598cf64dbf026d7397065', 180, NULL),
(1, 9, 'synthetic/ratings.csv', 'ratings', '71d42c3c77e0da85f68099c11f35adc062ad2466b4235fe8f634049d6b4f7cdc', 8, NULL),
(1, 10, 'synthetic/sector_factors.csv', 'sector_factors', 'a986d5a628251ac588354d93ecae02eb66614b246204adfd77c2b83a65f019fd', 1, NULL),
(1, 11, 'synthetic/spreads.csv', 'spreads', '6d7eabc250d4ecd0ebdd025b168b81e3851545ae947870e19dddf6e9e5bf4fc3', 2, NULL),
(2, 0, 'synthetic_curves.csv', 'curves', '3b3866e674cec285be1aea07d711f80e6396d37f4f8072fba53003a09b89d9ad', 1, NULL);
INSERT INTO public.loads VALUES
(1, '2026-12-22 12:07:13.885163', '0.1.0', NULL),
(2, '2026-12-22 12:07:32.032587', '0.1.0', NULL),
(3, '2026-12-22 12:07:33.532612', '0.1.0', 2);
INSERT INTO public.rejected_rows VALUES
(2, 0, 'synthetic_curves.csv', 3, 'rate', 'oops', 'is not a number', '2019-12-31 | 2 | oops');
INSERT INTO public.run_capital_buffers VALUES
(1, 'xtreme_q', 'historical', 1.7756734748674585, 0.08878367374337293, 0.03878367374337292),
(1, 'xtreme_q', 'monte_carlo', 1.6720769587808406, 0.08360384793904203, 0.03360384793904203),
(1, 'xtreme_s', 'historical', 1.76631791048998, 0.088315895524499, 0.038315895524499),
(1, 'xtreme_s', 'monte_carlo', 1.6684399655901374, 0.08342199827950687, 0.03342199827950687),
(2, 'xtreme_i', 'copula', 1.2022876672991882, 0.06011438336495942, 0.010114383364959414),
(2, 'xtreme_q', 'historical', 6.153696210675143, 0.3076848105337572, 0.2576848105337572),
(2, 'xtreme_q', 'monte_carlo', 3.89463741315153, 0.1947318706575765, 0.14473187065757648),
(2, 'xtreme_s', 'historical', 5.761629692638084, 0.2880814846319042, 0.2380814846319042),
(2, 'xtreme_s', 'monte_carlo', 3.8630010496079223, 0.19315005248039613, 0.14315005248039614),
(2, 'xtreme_t', 'copula', 1.195197902407486, 0.0597598951203743, 0.009759895120374298),
(3, 'xtreme_q', 'historical', 1.7756734748674585, 0.08878367374337293, 0.03878367374337292),
(3, 'xtreme_q', 'monte_carlo', 1.6720769587808406, 0.08360384793904203, 0.03360384793904203),
(3, 'xtreme_s', 'historical', 1.76631791048998, 0.088315895524499, 0.038315895524499),
(3, 'xtreme_s', 'monte_carlo', 1.6684399655901374, 0.08342199827950687, 0.03342199827950687);
INSERT INTO public.run_concentration VALUES
(1, 'obligor', 6, 0.20634920634920634, 4.846153846153847, 0.27777777777777773, 0.2857142857142857, 0.9999999999999998),
(1, 'sector', 2, 0.7551020408163265, 1.3243243243243243, 0.3571428571428571, 0.8571428571428571, 1),
(2, 'obligor', 5, 0.24444444444444446, 4.090909090909091, 0.2666666666666667, 0.3333333333333333, 1),
(2, 'sector', 2, 0.6800000000000002, 1.4705882352941173, 0.30000000000000004, 0.8, 1),
(3, 'obligor', 6, 0.20634920634920634, 4.846153846153847, 0.27777777777777773, 0.2857142857142857, 0.9999999999999998),
(3, 'sector', 2, 0.7551020408163265, 1.3243243243243243, 0.3571428571428571, 0.8571428571428571, 1);
INSERT INTO public.run_exclusions VALUES
(2, 'asset_values', 'SYN5', 'no prices in the window', 500000),
(2, 'asset_values', 'SYN6', 'no prices in the window', 600000),
(2, 'revaluation', 'SYN6', 'already in default', 600000);
INSERT INTO public.run_exposures VALUES
(2, 'L1', 'SYN1', 'Energy', 'synthetic', 'B', 100000, 0.45, '2024-06-30', 0.32282620079408225),
(2, 'L2', 'SYN2', 'Energy', 'synthetic', 'B', 200000, 0.45, '2024-06-30', 0.32282620079408225),
(2, 'L3', 'SYN3', 'Retail', 'synthetic', 'A', 300000, 0.45, '2024-06-30', 0),
(2, 'L4', 'SYN4', 'Retail', 'synthetic', 'B', 400000, 0.45, '2024-06-30', 0),
(2, 'L5', 'SYN5', 'Retail', 'synthetic', 'A', 500000, 0.45, '2024-06-30', 0);
INSERT INTO public.run_factor_correlations VALUES
(1, '(market)', '(market)', 1),
(1, '(market)', 'Energy', 1),
(1, '(market)', 'Retail', 1),
(1, 'Energy', '(market)', 1),
(1, 'Energy', 'Energy', 1),
(1, 'Energy', 'Retail', 1),
(1, 'Retail', '(market)', 1),
(1, 'Retail', 'Energy', 1),
(1, 'Retail', 'Retail', 1),
(2, '(market)', '(market)', 1),
(2, '(market)', 'Energy', 0.7071067811865475),
(2, '(market)', 'Retail', 0.7071067811865475),
(2, 'Energy', '(market)', 0.7071067811865475),
(2, 'Energy', 'Energy', 1),
(2, 'Energy', 'Retail', 0),
(2, 'Retail', '(market)', 0.7071067811865475),
(2, 'Retail', 'Energy', 0),
(2, 'Retail', 'Retail', 1),
(3, '(market)', '(market)', 1),
(3, '(market)', 'Energy', 1),
(3, '(market)', 'Retail', 1),
(3, 'Energy', '(market)', 1),
(3, 'Energy', 'Energy', 1),
(3, 'Energy', 'Retail', 1),
(3, 'Retail', '(market)', 1),
(3, 'Retail', 'Energy', 1),
(3, 'Retail', 'Retail', 1);
INSERT INTO public.run_findings VALUES
(1, 0, 'note', 'no_pit_matrix', 'There is no usable PIT matrix, so only the TTC basis was computed'),
(2, 0, 'warning', 'suspect_data', 'Prices or units look wrong for 1 firms (SYN4); see v_flags'),
(2, 1, 'warning', 'stale_curves', 'The curves date from 2019-12-31, 366 days before 2020-12-31'),
(2, 2, 'warning', 'stale_curves', 'The spreads date from 2019-12-31, 366 days before 2020-12-31'),
(2, 3, 'warning', 'stale_book', 'The exposures date from 2019-12-31, 366 days before 2020-12-31'),
(2, 4, 'warning', 'excluded_share', 'The transition models leave out 28.6% of the book''s exposure'),
(2, 5, 'warning', 'cvar_jump', 'CVaR moved by -46% since 2019-12-31 (run 1)'),
(3, 0, 'note', 'no_pit_matrix', 'There is no usable PIT matrix, so only the TTC basis was computed'),
(4, 0, 'warning', 'stale_prices', 'The prices date from 2020-12-31, 181 days before 2021-06-30'),
(4, 1, 'warning', 'stale_curves', 'The curves date from 2019-12-31, 547 days before 2021-06-30'),
(4, 2, 'warning', 'stale_curves', 'The spreads date from 2019-12-31, 547 days before 2021-06-30'),
(4, 3, 'warning', 'stale_book', 'The exposures date from 2019-12-31, 547 days before 2021-06-30'),
(4, 4, 'warning', 'excluded_share', 'The transition models leave out 28.6% of the book''s exposure');
INSERT INTO public.run_flags VALUES
(2, 'SYN4', 'possible_split', 'The price was multiplied by 0.500 on 2020-12-31');
INSERT INTO public.run_forward_curves VALUES
(1, 'A', 1, 0.028, 0.03050151994163408),
(1, 'A', 2, 0.02925, 0.031752278989203964),
(1, 'A', 3, 0.0305, 0.03300303742276922),
(1, 'A', 4, 0.03175, 0.03425379524344607),
(1, 'A', 5, 0.033, 0.03400291451113091),
(1, 'A', 7, 0.033, 0.03371626819159146),
(1, 'A', 10, 0.033, 0.033501335601458404),
(1, 'A', 20, 0.033, 0.03325063739458023),
(1, 'A', 30, 0.033, 0.03316708484019326),
(1, 'B', 1, 0.05500000000000001, 0.057501481042653735),
(1, 'B', 2, 0.05625000000000001, 0.058752220687364964),
(1, 'B', 3, 0.05750000000000001, 0.06000295974904701),
(1, 'B', 4, 0.058750000000000004, 0.061253698228733056),
(1, 'B', 5, 0.060000000000000005, 0.06100284001573031),
(1, 'B', 7, 0.060000000000000005, 0.06071621752369749),
(1, 'B', 10, 0.060000000000000005, 0.06050130146863775),
(1, 'B', 20, 0.060000000000000005, 0.060250621106517466),
(1, 'B', 30, 0.060000000000000005, 0.060167074154414246),
(2, 'A', 1, 0.028, 0.03050151994163408),
(2, 'A', 2, 0.02925, 0.031752278989203964),
(2, 'A', 3, 0.0305, 0.03300303742276922),
(2, 'A', 4, 0.03175, 0.03425379524344607),
(2, 'A', 5, 0.033, 0.03400291451113091),
(2, 'A', 7, 0.033, 0.03371626819159146),
(2, 'A', 10, 0.033, 0.033501335601458404),
(2, 'A', 20, 0.033, 0.03325063739458023),
(2, 'A', 30, 0.033, 0.03316708484019326),
(2, 'B', 1, 0.05500000000000001, 0.057501481042653735),
(2, 'B', 2, 0.05625000000000001, 0.058752220687364964),
(2, 'B', 3, 0.05750000000000001, 0.06000295974904701),
(2, 'B', 4, 0.058750000000000004, 0.061253698228733056),
(2, 'B', 5, 0.060000000000000005, 0.06100284001573031),
(2, 'B', 7, 0.060000000000000005, 0.06071621752369749),
(2, 'B', 10, 0.060000000000000005, 0.06050130146863775),
(2, 'B', 20, 0.060000000000000005, 0.060250621106517466),
(2, 'B', 30, 0.060000000000000005, 0.060167074154414246),
(3, 'A', 1, 0.036000000000000004, 0.03850150820463316),
(3, 'A', 2, 0.037250000000000005, 0.03975226139789956),
(3, 'A', 3, 0.038500000000000006, 0.04100301398659201),
(3, 'A', 4, 0.03975, 0.04225376597180097),
(3, 'A', 5, 0.041, 0.04200289203413021),
(3, 'A', 7, 0.041, 0.04171625290393055),
(3, 'A', 10, 0.041, 0.04150132530281958),
(3, 'A', 20, 0.041, 0.04125063248011274),
(3, 'A', 30, 0.041, 0.041167081616059864),
(3, 'B', 1, 0.09000000000000001, 0.09250143348623863),
(3, 'B', 2, 0.09125000000000001, 0.09375214940811083),
(3, 'B', 3, 0.0925, 0.0950028647837382),
(3, 'B', 4, 0.09375, 0.09625357961405778),
(3, 'B', 5, 0.095, 0.0960027489337898),
(3, 'B', 7, 0.095, 0.09571615557417701),
(3, 'B', 10, 0.095, 0.09550125973569745),
(3, 'B', 20, 0.095, 0.09525060119161255),
(3, 'B', 30, 0.095, 0.09516706108922612);
INSERT INTO public.run_group_contributions VALUES
(1, 'xtreme_i', 'ttc', 0.99, 'grade', 'A', 900000, 8487.80154910422, 15588.869682340643, 126754.81752704567),
(1, 'xtreme_i', 'ttc', 0.99, 'grade', 'B', 1200000, 17695.28600686416, 77947.84858535681, 419656.9637458332),
(1, 'xtreme_i', 'ttc', 0.99, 'portfolio', 'synthetic', 2100000, 26183.087555968385, 93536.71826769746, 546411.7812728789),
(1, 'xtreme_i', 'ttc', 0.99, 'sector', 'Energy', 300000, 3765.3329460658592, 8390.401166570582, 47709.50992978352),
(1, 'xtreme_i', 'ttc', 0.99, 'sector', 'Retail', 1800000, 22417.754609902524, 85146.31710112689, 498702.27134309534),
(1, 'xtreme_t', 'ttc', 0.99, 'grade', 'A', 900000, 8410.804221213446, 15492.804347277397, 127669.07355207474),
(1, 'xtreme_t', 'ttc', 0.99, 'grade', 'B', 1200000, 17438.64003013351, 77586.05281026763, 414956.0378943969),
(1, 'xtreme_t', 'ttc', 0.99, 'portfolio', 'synthetic', 2100000, 25849.44425134696, 93078.85715754503, 542625.1114464717),
(1, 'xtreme_t', 'ttc', 0.99, 'sector', 'Energy', 300000, 3840.9738073793005, 8484.850028174204, 49918.11796642888),
(1, 'xtreme_t', 'ttc', 0.99, 'sector', 'Retail', 1800000, 22008.470443967653, 84594.00712937082, 492706.9934800428),
(2, 'xtreme_i', 'pit', 0.99, 'grade', 'A', 800000, 16079.449145123732, 21688.340736376675, 197947.1166595833),
(2, 'xtreme_i', 'pit', 0.99, 'grade', 'B', 700000, 36342.9796229815, 62626.17813929918, 206803.86558107467),
(2, 'xtreme_i', 'pit', 0.99, 'portfolio', 'synthetic', 1500000, 52422.42876810522, 84314.51887567586, 404750.9822406579),
(2, 'xtreme_i', 'pit', 0.99, 'sector', 'Energy', 300000, 14886.465657797657, 15444.19035578155, 46487.09715039519),
(2, 'xtreme_i', 'pit', 0.99, 'sector', 'Retail', 1200000, 37535.96311030757, 68870.3285198943, 358263.8850902628),
(2, 'xtreme_i', 'ttc', 0.99, 'grade', 'A', 800000, 9365.911048501224, 14625.009151949047, 221916.61072536052),
(2, 'xtreme_i', 'ttc', 0.99, 'grade', 'B', 700000, 20451.36163406702, 50697.941989646584, 114734.08714787656),
(2, 'xtreme_i', 'ttc', 0.99, 'portfolio', 'synthetic', 1500000, 29817.272682568244, 65322.95114159564, 336650.6978732371),
(2, 'xtreme_i', 'ttc', 0.99, 'sector', 'Energy', 300000, 8307.620237958123, 12285.835580243289, 22834.535375397718),
(2, 'xtreme_i', 'ttc', 0.99, 'sector', 'Retail', 1200000, 21509.652444610118, 53037.115561352344, 313816.16249783937),
(2, 'xtreme_t', 'pit', 0.99, 'grade', 'A', 800000, 10682.004904286889, 17945.904477986467, 207487.14137075903),
(2, 'xtreme_t', 'pit', 0.99, 'grade', 'B', 700000, 22856.061321486508, 51454.04870001627, 140819.02612079823),
(2, 'xtreme_t', 'pit', 0.99, 'portfolio', 'synthetic', 1500000, 33538.06622577339, 69399.95317800273, 348306.16749155725),
(2, 'xtreme_t', 'pit', 0.99, 'sector', 'Energy', 300000, 9795.454852065646, 13191.868294187723, 31419.52345597307),
(2, 'xtreme_t', 'pit', 0.99, 'sector', 'Retail', 1200000, 23742.61137370775, 56208.08488381502, 316886.6440355842),
(2, 'xtreme_t', 'ttc', 0.99, 'grade', 'A', 800000, 6049.679470008012, 11871.304341319155, 182601.0144924547),
(2, 'xtreme_t', 'ttc', 0.99, 'grade', 'B', 700000, 11451.725240828793, 41007.636663704354, 108820.31982378237),
(2, 'xtreme_t', 'ttc', 0.99, 'portfolio', 'synthetic', 1500000, 17501.404710836807, 52878.9410050235, 291421.3343162371),
(2, 'xtreme_t', 'ttc', 0.99, 'sector', 'Energy', 300000, 4907.882246069483, 10404.271122038504, 15723.770310861837),
(2, 'xtreme_t', 'ttc', 0.99, 'sector', 'Retail', 1200000, 12593.522464767324, 42474.66988298501, 275697.56400537526),
(3, 'xtreme_i', 'ttc', 0.99, 'grade', 'A', 800000, 11804.562624751823, 21481.28885087616, 126098.47364263792),
(3, 'xtreme_i', 'ttc', 0.99, 'grade', 'B', 1300000, 8427.890349014877, 69257.54108508141, 358370.95348399086),
(3, 'xtreme_i', 'ttc', 0.99, 'portfolio', 'synthetic', 2100000, 20232.452973766696, 90738.82993595756, 484469.4271266288),
(3, 'xtreme_i', 'ttc', 0.99, 'sector', 'Energy', 300000, 1794.9767581762608, 9306.550171896184, 31812.335203657538),
(3, 'xtreme_i', 'ttc', 0.99, 'sector', 'Retail', 1800000, 18437.47621559044, 81432.27976406139, 452657.0919229712),
(3, 'xtreme_t', 'ttc', 0.99, 'grade', 'A', 800000, 11667.197506384295, 21317.617105924433, 126074.73392339982),
(3, 'xtreme_t', 'ttc', 0.99, 'grade', 'B', 1300000, 8202.501130259569, 69079.03055317892, 357156.7359465952),
(3, 'xtreme_t', 'ttc', 0.99, 'portfolio', 'synthetic', 2100000, 19869.698636643865, 90396.64765910334, 483231.469869995),
(3, 'xtreme_t', 'ttc', 0.99, 'sector', 'Energy', 300000, 1892.8848762137459, 9372.12220128053, 32225.044890007033),
(3, 'xtreme_t', 'ttc', 0.99, 'sector', 'Retail', 1800000, 17976.813760430116, 81024.52545782283, 451006.42497998796);
INSERT INTO public.run_loss_distribution VALUES
(1, 'xtreme_i', 'ttc', 0, -86043.578125, 0.9810474368013304),
(1, 'xtreme_i', 'ttc', 1, -79704.69353991597, 0.9810474368013304),
(1, 'xtreme_i', 'ttc', 2, -73365.80895483194, 0.9810474368013304),
(1, 'xtreme_i', 'ttc', 3, -67026.9243697479, 0.9751880618022295),
(1, 'xtreme_i', 'ttc', 4, -60688.039784663866, 0.9751880618022295),
(1, 'xtreme_i', 'ttc', 5, -54349.155199579836, 0.9751880618022295),
(1, 'xtreme_i', 'ttc', 6, -48010.2706144958, 0.9341724394873789),
(1, 'xtreme_i', 'ttc', 7, -41671.38602941176, 0.9322193397743779),
(1, 'xtreme_i', 'ttc', 8, -35332.50144432773, 0.9322193397743779),
(1, 'xtreme_i', 'ttc', 9, -28993.616859243702, 0.8892536322207971),
(1, 'xtreme_i', 'ttc', 10, -22654.732274159665, 0.8892536322207971),
(1, 'xtreme_i', 'ttc', 11, -16315.847689075628, 0.8489528144609433),
(1, 'xtreme_i', 'ttc', 12, -9976.963103991598, 0.8489528144609433),
(1, 'xtreme_i', 'ttc', 13, -3638.0785189075687, 0.8450491557960007),
(1, 'xtreme_i', 'ttc', 14, 2700.8060661764757, 0.26800158351382963),
(1, 'xtreme_i', 'ttc', 15, 9039.690651260506, 0.21907588439058906),
(1, 'xtreme_i', 'ttc', 16, 15378.575236344535, 0.21907588439058906),
(1, 'xtreme_i', 'ttc', 17, 21717.459821428565, 0.21907588439058906),
(1, 'xtreme_i', 'ttc', 18, 28056.344406512595, 0.1745050628329541),
(1, 'xtreme_i', 'ttc', 19, 34395.22899159664, 0.1745050628329541),
(1, 'xtreme_i', 'ttc', 20, 40734.11357668067, 0.1679859596425724),
(1, 'xtreme_i', 'ttc', 21, 47072.9981617647, 0.12794935903697685),
(1, 'xtreme_i', 'ttc', 22, 53411.88274684874, 0.11611621415935437),
(1, 'xtreme_i', 'ttc', 23, 59750.76733193276, 0.11369912033428495),
(1, 'xtreme_i', 'ttc', 24, 66089.6519170168, 0.11369912033428495),
(1, 'xtreme_i', 'ttc', 25, 72428.53650210085, 0.11109427200982343),
(1, 'xtreme_i', 'ttc', 26, 78767.42108718486, 0.10949287846268974),
(1, 'xtreme_i', 'ttc', 27, 85106.3056722689, 0.10949287846268974),
(1, 'xtreme_i', 'ttc', 28, 91445.19025735295, 0.10949287846268974),
(1, 'xtreme_i', 'ttc', 29, 97784.07484243697, 0.10949287846268974),
(1, 'xtreme_i', 'ttc', 30, 104122.95942752101, 0.09163613746125267),
(1, 'xtreme_i', 'ttc', 31, 110461.84401260503, 0.08999046702807294),
(1, 'xtreme_i', 'ttc', 32, 116800.72859768907, 0.08999046702807294),
(1, 'xtreme_i', 'ttc', 33, 123139.61318277312, 0.08999046702807294),
(1, 'xtreme_i', 'ttc', 34, 129478.49776785713, 0.0874752794066893),
(1, 'xtreme_i', 'ttc', 35, 135817.38235294117, 0.0874752794066893),
(1, 'xtreme_i', 'ttc', 36, 142156.2669380252, 0.08471427132170181),
(1, 'xtreme_i', 'ttc', 37, 148495.15152310923, 0.08471427132170181),
(1, 'xtreme_i', 'ttc', 38, 154834.03610819328, 0.08353265759785021),
(1, 'xtreme_i', 'ttc', 39, 161172.9206932773, 0.08353265759785021),
(1, 'xtreme_i', 'ttc', 40, 167511.80527836134, 0.08329935821988028),
(1, 'xtreme_i', 'ttc', 41, 173850.68986344538, 0.08329935821988028),
(1, 'xtreme_i', 'ttc', 42, 180189.5744485294, 0.08329935821988028),
(1, 'xtreme_i', 'ttc', 43, 186528.45903361344, 0.08243526800048658),
(1, 'xtreme_i', 'ttc', 44, 192867.3436186975, 0.08243526800048658),
(1, 'xtreme_i', 'ttc', 45, 199206.22820378153, 0.06780693088791226),
(1, 'xtreme_i', 'ttc', 46, 205545.11278886552, 0.06772377093560213),
(1, 'xtreme_i', 'ttc', 47, 211883.99737394956, 0.06412180534183207),
(1, 'xtreme_i', 'ttc', 48, 218222.8819590336, 0.06389353275355171),
(1, 'xtreme_i', 'ttc', 49, 224561.76654411765, 0.06189003773550298),
(1, 'xtreme_i', 'ttc', 50, 230900.6511292017, 0.06189003773550298),
(1, 'xtreme_i', 'ttc', 51, 237239.53571428568, 0.06073858742028458),
(1, 'xtreme_i', 'ttc', 52, 243578.42029936973, 0.05770143996215006),
(1, 'xtreme_i', 'ttc', 53, 249917.30488445377, 0.05727788141026748),
(1, 'xtreme_i', 'ttc', 54, 256256.1894695378, 0.05709364710138738),
(1, 'xtreme_i', 'ttc', 55, 262595.07405462186, 0.05709364710138738),
(1, 'xtreme_i', 'ttc', 56, 268933.9586397059, 0.05636884039807731),
(1, 'xtreme_i', 'ttc', 57, 275272.8432247899, 0.05521934019193807),
(1, 'xtreme_i', 'ttc', 58, 281611.72780987393, 0.055135980283809574),
(1, 'xtreme_i', 'ttc', 59, 287950.612394958, 0.05452955503378151),
(1, 'xtreme_i', 'ttc', 60, 294289.496980042, 0.051901551335275145),
(1, 'xtreme_i', 'ttc', 61, 300628.38156512607, 0.03469702343022906),
(1, 'xtreme_i', 'ttc', 62, 306967.26615021005, 0.03247243796042263),
(1, 'xtreme_i', 'ttc', 63, 313306.1507352941, 0.03247243796042263),
(1, 'xtreme_i', 'ttc', 64, 319645.03532037814, 0.031982359253437204),
(1, 'xtreme_i', 'ttc', 65, 325983.9199054622, 0.025127997550129025),
(1, 'xtreme_i', 'ttc', 66, 332322.80449054623, 0.021359486824495982),
(1, 'xtreme_i', 'ttc', 67, 338661.6890756302, 0.017034600404485734),
(1, 'xtreme_i', 'ttc', 68, 345000.57366071426, 0.017034600404485734),
(1, 'xtreme_i', 'ttc', 69, 351339.4582457983, 0.01571445366639307),
(1, 'xtreme_i', 'ttc', 70, 357678.34283088235, 0.01567682445641218),
(1, 'xtreme_i', 'ttc', 71, 364017.2274159664, 0.01567682445641218),
(1, 'xtreme_i', 'ttc', 72, 370356.1120010504, 0.014063157504032043),
(1, 'xtreme_i', 'ttc', 73, 376694.9965861344, 0.013215920280226756),
(1, 'xtreme_i', 'ttc', 74, 383033.88117121847, 0.013029110591394572),
(1, 'xtreme_i', 'ttc', 75, 389372.7657563025, 0.012926539611316198),
(1, 'xtreme_i', 'ttc', 76, 395711.65034138656, 0.011992866361027628),
(1, 'xtreme_i', 'ttc', 77, 402050.5349264706, 0.011790733676390093),
(1, 'xtreme_i', 'ttc', 78, 408389.4195115546, 0.011274042808247417),
(1, 'xtreme_i', 'ttc', 79, 414728.30409663863, 0.01118991483086481),
(1, 'xtreme_i', 'ttc', 80, 421067.1886817227, 0.01086112891949009),
(1, 'xtreme_i', 'ttc', 81, 427406.0732668067, 0.008846959750685583),
(1, 'xtreme_i', 'ttc', 82, 433744.95785189077, 0.00870614207785794),
(1, 'xtreme_i', 'ttc', 83, 440083.84243697475, 0.008380232782003939),
(1, 'xtreme_i', 'ttc', 84, 446422.7270220588, 0.008275925877282507),
(1, 'xtreme_i', 'ttc', 85, 452761.61160714284, 0.00824097951502207),
(1, 'xtreme_i', 'ttc', 86, 459100.4961922269, 0.00824097951502207),
(1, 'xtreme_i', 'ttc', 87, 465439.38077731093, 0.008063555105176378),
(1, 'xtreme_i', 'ttc', 88, 471778.265362395, 0.00786718208158018),
(1, 'xtreme_i', 'ttc', 89, 478117.149947479, 0.007561642174547584),
(1, 'xtreme_i', 'ttc', 90, 484456.03453256306, 0.007561642174547584),
(1, 'xtreme_i', 'ttc', 91, 490794.919117647, 0.007496538658352206),
(1, 'xtreme_i', 'ttc', 92, 497133.80370273103, 0.005879857769357605),
(1, 'xtreme_i', 'ttc', 93, 503472.6882878151, 0.005523868841263069),
(1, 'xtreme_i', 'ttc', 94, 509811.5728728991, 0.005523868841263069),
(1, 'xtreme_i', 'ttc', 95, 516150.45745798317, 0.005447247292573493),
(1, 'xtreme_i', 'ttc', 96, 522489.3420430672, 0.004861592599519329),
(1, 'xtreme_i', 'ttc', 97, 528828.2266281513, 0.004613778676329026),
(1, 'xtreme_i', 'ttc', 98, 535167.1112132353, 0.004613778676329026),
(1, 'xtreme_i', 'ttc', 99, 541505.9957983193, 0.004035520387000053),
(1, 'xtreme_i', 'ttc', 100, 547844.8803834034, 0.0037851322292652505),
(1, 'xtreme_i', 'ttc', 101, 554183.7649684874, 0.0037749588505715725),
(1, 'xtreme_i', 'ttc', 102, 560522.6495535714, 0.0037749588505715725),
(1, 'xtreme_i', 'ttc', 103, 566861.5341386554, 0.0034296556607430312),
(1, 'xtreme_i', 'ttc', 104, 573200.4187237395, 0.002997460233699617),
(1, 'xtreme_i', 'ttc', 105, 579539.3033088235, 0.002992761965543874),
(1, 'xtreme_i', 'ttc', 106, 585878.1878939075, 0.002821007911563236),
(1, 'xtreme_i', 'ttc', 107, 592217.0724789916, 0.0025337697123457114),
(1, 'xtreme_i', 'ttc', 108, 598555.9570640756, 0.002408945399890846),
(1, 'xtreme_i', 'ttc', 109, 604894.8416491597, 0.002289878825840116),
(1, 'xtreme_i', 'ttc', 110, 611233.7262342437, 0.002048698326863643),
(1, 'xtreme_i', 'ttc', 111, 617572.6108193278, 0.0018574418945463405),
(1, 'xtreme_i', 'ttc', 112, 623911.4954044118, 0.0017318014770319624),
(1, 'xtreme_i', 'ttc', 113, 630250.3799894957, 0.001619442954173992),
(1, 'xtreme_i', 'ttc', 114, 636589.2645745798, 0.0014479709772132255),
(1, 'xtreme_i', 'ttc', 115, 642928.1491596638, 0.0013391156085019345),
(1, 'xtreme_i', 'ttc', 116, 649267.0337447479, 0.0013328400693498799),
(1, 'xtreme_i', 'ttc', 117, 655605.9183298319, 0.0013328400693498799),
(1, 'xtreme_i', 'ttc', 118, 661944.802914916, 0.0011996382918130078),
(1, 'xtreme_i', 'ttc', 119, 668283.6875, 0.0009962355155816599),
(1, 'xtreme_t', 'ttc', 0, -86043.578125, 0.9812226067430305),
(1, 'xtreme_t', 'ttc', 1, -79704.69353991597, 0.9812226067430305),
(1, 'xtreme_t', 'ttc', 2, -73365.80895483194, 0.9812226067430305),
(1, 'xtreme_t', 'ttc', 3, -67026.9243697479, 0.9753632317430659),
(1, 'xtreme_t', 'ttc', 4, -60688.039784663866, 0.9753632317430659),
(1, 'xtreme_t', 'ttc', 5, -54349.155199579836, 0.9753632317430659),
(1, 'xtreme_t', 'ttc', 6, -48010.2706144958, 0.9304413570471074),
(1, 'xtreme_t', 'ttc', 7, -41671.38602941176, 0.9284882363680715),
(1, 'xtreme_t', 'ttc', 8, -35332.50144432773, 0.9284882363680715),
(1, 'xtreme_t', 'ttc', 9, -28993.616859243702, 0.8855204382193016),
(1, 'xtreme_t', 'ttc', 10, -22654.732274159665, 0.8855204382193016),
(1, 'xtreme_t', 'ttc', 11, -16315.847689075628, 0.8469739823185132),
(1, 'xtreme_t', 'ttc', 12, -9976.963103991598, 0.8469739823185132),
(1, 'xtreme_t', 'ttc', 13, -3638.0785189075687, 0.8450208624082267),
(1, 'xtreme_t', 'ttc', 14, 2700.8060661764757, 0.26466589079989417),
(1, 'xtreme_t', 'ttc', 15, 9039.690651260506, 0.2150426716598643),
(1, 'xtreme_t', 'ttc', 16, 15378.575236344535, 0.2150426716598643),
(1, 'xtreme_t', 'ttc', 17, 21717.459821428565, 0.2150426716598643),
(1, 'xtreme_t', 'ttc', 18, 28056.344406512595, 0.17119017530378264),
(1, 'xtreme_t', 'ttc', 19, 34395.22899159664, 0.17119017530378264),
(1, 'xtreme_t', 'ttc', 20, 40734.11357668067, 0.1644781813093277),
(1, 'xtreme_t', 'ttc', 21, 47072.9981617647, 0.12193516754111892),
(1, 'xtreme_t', 'ttc', 22, 53411.88274684874, 0.11312218340522501),
(1, 'xtreme_t', 'ttc', 23, 59750.76733193276, 0.11076031830730476),
(1, 'xtreme_t', 'ttc', 24, 66089.6519170168, 0.11076031830730476),
(1, 'xtreme_t', 'ttc', 25, 72428.53650210085, 0.10843543170133238),
(1, 'xtreme_t', 'ttc', 26, 78767.42108718486, 0.10703695658393071),
(1, 'xtreme_t', 'ttc', 27, 85106.3056722689, 0.10703695658393071),
(1, 'xtreme_t', 'ttc', 28, 91445.19025735295, 0.10703695658393071),
(1, 'xtreme_t', 'ttc', 29, 97784.07484243697, 0.10703695658393071),
(1, 'xtreme_t', 'ttc', 30, 104122.95942752101, 0.08890762252935558),
(1, 'xtreme_t', 'ttc', 31, 110461.84401260503, 0.0871707392319043),
(1, 'xtreme_t', 'ttc', 32, 116800.72859768907, 0.0871707392319043),
(1, 'xtreme_t', 'ttc', 33, 123139.61318277312, 0.0871707392319043),
(1, 'xtreme_t', 'ttc', 34, 129478.49776785713, 0.0848054399300225),
(1, 'xtreme_t', 'ttc', 35, 135817.38235294117, 0.0848054399300225),
(1, 'xtreme_t', 'ttc', 36, 142156.2669380252, 0.08249089459775902),
(1, 'xtreme_t', 'ttc', 37, 148495.15152310923, 0.08249089459775902),
(1, 'xtreme_t', 'ttc', 38, 154834.03610819328, 0.08142803709311801),
(1, 'xtreme_t', 'ttc', 39, 161172.9206932773, 0.08142803709311801),
(1, 'xtreme_t', 'ttc', 40, 167511.80527836134, 0.08122677202447263),
(1, 'xtreme_t', 'ttc', 41, 173850.68986344538, 0.08106217789974862),
(1, 'xtreme_t', 'ttc', 42, 180189.5744485294, 0.08106217789974862),
(1, 'xtreme_t', 'ttc', 43, 186528.45903361344, 0.0802485252778015),
(1, 'xtreme_t', 'ttc', 44, 192867.3436186975, 0.0802485252778015),
(1, 'xtreme_t', 'ttc', 45, 199206.22820378153, 0.0658876799533353),
(1, 'xtreme_t', 'ttc', 46, 205545.11278886552, 0.06581631918476123),
(1, 'xtreme_t', 'ttc', 47, 211883.99737394956, 0.06225873953979304),
(1, 'xtreme_t', 'ttc', 48, 218222.8819590336, 0.06205816560109446),
(1, 'xtreme_t', 'ttc', 49, 224561.76654411765, 0.05910752402776369),
(1, 'xtreme_t', 'ttc', 50, 230900.6511292017, 0.05910752402776369),
(1, 'xtreme_t', 'ttc', 51, 237239.53571428568, 0.05806578701100536),
(1, 'xtreme_t', 'ttc', 52, 243578.42029936973, 0.055390056901205305),
(1, 'xtreme_t', 'ttc', 53, 249917.30488445377, 0.05496045851175942),
(1, 'xtreme_t', 'ttc', 54, 256256.1894695378, 0.054801477053266205),
(1, 'xtreme_t', 'ttc', 55, 262595.07405462186, 0.054801477053266205),
(1, 'xtreme_t', 'ttc', 56, 268933.9586397059, 0.05398027439054586),
(1, 'xtreme_t', 'ttc', 57, 275272.8432247899, 0.052830161221216324),
(1, 'xtreme_t', 'ttc', 58, 281611.72780987393, 0.05275818388207454),
(1, 'xtreme_t', 'ttc', 59, 287950.612394958, 0.05217317637705755),
(1, 'xtreme_t', 'ttc', 60, 294289.496980042, 0.0494256510309354),
(1, 'xtreme_t', 'ttc', 61, 300628.38156512607, 0.03359019186965953),
(1, 'xtreme_t', 'ttc', 62, 306967.26615021005, 0.031535052619900986),
(1, 'xtreme_t', 'ttc', 63, 313306.1507352941, 0.031535052619900986),
(1, 'xtreme_t', 'ttc', 64, 319645.03532037814, 0.03110717743948362),
(1, 'xtreme_t', 'ttc', 65, 325983.9199054622, 0.024382138231203002),
(1, 'xtreme_t', 'ttc', 66, 332322.80449054623, 0.020792793937267656),
(1, 'xtreme_t', 'ttc', 67, 338661.6890756302, 0.01633258817657614),
(1, 'xtreme_t', 'ttc', 68, 345000.57366071426, 0.01633258817657614),
(1, 'xtreme_t', 'ttc', 69, 351339.4582457983, 0.015168182222529508),
(1, 'xtreme_t', 'ttc', 70, 357678.34283088235, 0.015134153308291452),
(1, 'xtreme_t', 'ttc', 71, 364017.2274159664, 0.015134153308291452),
(1, 'xtreme_t', 'ttc', 72, 370356.1120010504, 0.013548956568025164),
(1, 'xtreme_t', 'ttc', 73, 376694.9965861344, 0.0127615206912658),
(1, 'xtreme_t', 'ttc', 74, 383033.88117121847, 0.01261168672832484),
(1, 'xtreme_t', 'ttc', 75, 389372.7657563025, 0.012523564714379808),
(1, 'xtreme_t', 'ttc', 76, 395711.65034138656, 0.011758639395326287),
(1, 'xtreme_t', 'ttc', 77, 402050.5349264706, 0.011583426052597419),
(1, 'xtreme_t', 'ttc', 78, 408389.4195115546, 0.01115403489941594),
(1, 'xtreme_t', 'ttc', 79, 414728.30409663863, 0.01108826518587237),
(1, 'xtreme_t', 'ttc', 80, 421067.1886817227, 0.010807629571985302),
(1, 'xtreme_t', 'ttc', 81, 427406.0732668067, 0.008753338596945423),
(1, 'xtreme_t', 'ttc', 82, 433744.95785189077, 0.008636315118234813),
(1, 'xtreme_t', 'ttc', 83, 440083.84243697475, 0.007992493858578415),
(1, 'xtreme_t', 'ttc', 84, 446422.7270220588, 0.007878512587056415),
(1, 'xtreme_t', 'ttc', 85, 452761.61160714284, 0.007848249407715377),
(1, 'xtreme_t', 'ttc', 86, 459100.4961922269, 0.007848249407715377),
(1, 'xtreme_t', 'ttc', 87, 465439.38077731093, 0.007682548414833114),
(1, 'xtreme_t', 'ttc', 88, 471778.265362395, 0.007507574725517481),
(1, 'xtreme_t', 'ttc', 89, 478117.149947479, 0.007243500389268476),
(1, 'xtreme_t', 'ttc', 90, 484456.03453256306, 0.007243500389268476),
(1, 'xtreme_t', 'ttc', 91, 490794.919117647, 0.007185067909979705),
(1, 'xtreme_t', 'ttc', 92, 497133.80370273103, 0.005689451329068082),
(1, 'xtreme_t', 'ttc', 93, 503472.6882878151, 0.005324351573376286),
(1, 'xtreme_t', 'ttc', 94, 509811.5728728991, 0.005324351573376286),
(1, 'xtreme_t', 'ttc', 95, 516150.45745798317, 0.005255492162153414),
(1, 'xtreme_t', 'ttc', 96, 522489.3420430672, 0.004656409100441998),
(1, 'xtreme_t', 'ttc', 97, 528828.2266281513, 0.004449212666838259),
(1, 'xtreme_t', 'ttc', 98, 535167.1112132353, 0.004449212666838259),
(1, 'xtreme_t', 'ttc', 99, 541505.9957983193, 0.003869707898417787),
(1, 'xtreme_t', 'ttc', 100, 547844.8803834034, 0.0036244394874580914),
(1, 'xtreme_t', 'ttc', 101, 554183.7649684874, 0.0036131825895666463),
(1, 'xtreme_t', 'ttc', 102, 560522.6495535714, 0.0036131825895666463),
(1, 'xtreme_t', 'ttc', 103, 566861.5341386554, 0.0032895408164587176),
(1, 'xtreme_t', 'ttc', 104, 573200.4187237395, 0.002861000149648384),
(1, 'xtreme_t', 'ttc', 105, 579539.3033088235, 0.0028563485347588677),
(1, 'xtreme_t', 'ttc', 106, 585878.1878939075, 0.0026834609810088127),
(1, 'xtreme_t', 'ttc', 107, 592217.0724789916, 0.0023925357696099273),
(1, 'xtreme_t', 'ttc', 108, 598555.9570640756, 0.0022669371723168428),
(1, 'xtreme_t', 'ttc', 109, 604894.8416491597, 0.002148199656092559),
(1, 'xtreme_t', 'ttc', 110, 611233.7262342437, 0.0019689877138001446),
(1, 'xtreme_t', 'ttc', 111, 617572.6108193278, 0.0018347771598496208),
(1, 'xtreme_t', 'ttc', 112, 623911.4954044118, 0.0016883814897493787),
(1, 'xtreme_t', 'ttc', 113, 630250.3799894957, 0.0015806238730484135),
(1, 'xtreme_t', 'ttc', 114, 636589.2645745798, 0.0013928596165303166),
(1, 'xtreme_t', 'ttc', 115, 642928.1491596638, 0.0013269617172751136),
(1, 'xtreme_t', 'ttc', 116, 649267.0337447479, 0.0013210005202513948),
(1, 'xtreme_t', 'ttc', 117, 655605.9183298319, 0.0013210005202513948),
(1, 'xtreme_t', 'ttc', 118, 661944.802914916, 0.0011693161000736628),
(1, 'xtreme_t', 'ttc', 119, 668283.6875, 0.000980261361376745),
(2, 'xtreme_i', 'pit', 0, -25221.25, 0.9910501229233948),
(2, 'xtreme_i', 'pit', 1, -20935.866071428572, 0.9910501229233948),
(2, 'xtreme_i', 'pit', 2, -16650.482142857145, 0.9897372419102),
(2, 'xtreme_i', 'pit', 3, -12365.098214285714, 0.9728475692068342),
(2, 'xtreme_i', 'pit', 4, -8079.714285714286, 0.9728475692068342),
(2, 'xtreme_i', 'pit', 5, -3794.3303571428587, 0.9661133222500831),
(2, 'xtreme_i', 'pit', 6, 491.05357142857247, 0.5395506149943397),
(2, 'xtreme_i', 'pit', 7, 4776.4375, 0.5395506149943397),
(2, 'xtreme_i', 'pit', 8, 9061.821428571428, 0.5376219602646273),
(2, 'xtreme_i', 'pit', 9, 13347.205357142855, 0.5370045202279782),
(2, 'xtreme_i', 'pit', 10, 17632.589285714283, 0.5370045202279782),
(2, 'xtreme_i', 'pit', 11, 21917.97321428571, 0.4274223842426138),
(2, 'xtreme_i', 'pit', 12, 26203.357142857145, 0.4274223842426138),
(2, 'xtreme_i', 'pit', 13, 30488.741071428572, 0.4274223842426138),
(2, 'xtreme_i', 'pit', 14, 34774.125, 0.3235277558802372),
(2, 'xtreme_i', 'pit', 15, 39059.50892857143, 0.32272182561159113),
(2, 'xtreme_i', 'pit', 16, 43344.892857142855, 0.32272182561159113),
(2, 'xtreme_i', 'pit', 17, 47630.27678571429, 0.3224365643851854),
(2, 'xtreme_i', 'pit', 18, 51915.66071428571, 0.23951348865162048),
(2, 'xtreme_i', 'pit', 19, 56201.044642857145, 0.23951348865162048),
(2, 'xtreme_i', 'pit', 20, 60486.428571428565, 0.23951348865162048),
(2, 'xtreme_i', 'pit', 21, 64771.8125, 0.23951348865162048),
(2, 'xtreme_i', 'pit', 22, 69057.19642857142, 0.23951348865162048),
(2, 'xtreme_i', 'pit', 23, 73342.58035714286, 0.23188148867111574),
(2, 'xtreme_i', 'pit', 24, 77627.96428571429, 0.22996385436586103),
(2, 'xtreme_i', 'pit', 25, 81913.34821428571, 0.2205022088776935),
(2, 'xtreme_i', 'pit', 26, 86198.73214285714, 0.2205022088776935),
(2, 'xtreme_i', 'pit', 27, 90484.11607142857, 0.2205022088776935),
(2, 'xtreme_i', 'pit', 28, 94769.5, 0.2205022088776935),
(2, 'xtreme_i', 'pit', 29, 99054.88392857142, 0.2205022088776935),
(2, 'xtreme_i', 'pit', 30, 103340.26785714286, 0.17873690465880473),
(2, 'xtreme_i', 'pit', 31, 107625.65178571429, 0.17873690465880473),
(2, 'xtreme_i', 'pit', 32, 111911.03571428571, 0.17873690465880473),
(2, 'xtreme_i', 'pit', 33, 116196.41964285713, 0.17873690465880473),
(2, 'xtreme_i', 'pit', 34, 120481.80357142858, 0.1661009120413444),
(2, 'xtreme_i', 'pit', 35, 124767.1875, 0.1661009120413444),
(2, 'xtreme_i', 'pit', 36, 129052.57142857142, 0.16432612307047786),
(2, 'xtreme_i', 'pit', 37, 133337.95535714284, 0.15446442840839747),
(2, 'xtreme_i', 'pit', 38, 137623.3392857143, 0.15446442840839747),
(2, 'xtreme_i', 'pit', 39, 141908.7232142857, 0.15446442840839747),
(2, 'xtreme_i', 'pit', 40, 146194.10714285713, 0.15446442840839747),
(2, 'xtreme_i', 'pit', 41, 150479.49107142858, 0.15446442840839747),
(2, 'xtreme_i', 'pit', 42, 154764.875, 0.14075028977786055),
(2, 'xtreme_i', 'pit', 43, 159050.25892857142, 0.14075028977786055),
(2, 'xtreme_i', 'pit', 44, 163335.64285714284, 0.14075028977786055),
(2, 'xtreme_i', 'pit', 45, 167621.0267857143, 0.14075028977786055),
(2, 'xtreme_i', 'pit', 46, 171906.4107142857, 0.13360045453939096),
(2, 'xtreme_i', 'pit', 47, 176191.79464285713, 0.13360045453939096),
(2, 'xtreme_i', 'pit', 48, 180477.17857142858, 0.13360045453939096),
(2, 'xtreme_i', 'pit', 49, 184762.5625, 0.12995248247345667),
(2, 'xtreme_i', 'pit', 50, 189047.94642857142, 0.12597108203600424),
(2, 'xtreme_i', 'pit', 51, 193333.33035714284, 0.12597108203600424),
(2, 'xtreme_i', 'pit', 52, 197618.7142857143, 0.1255507032850283),
(2, 'xtreme_i', 'pit', 53, 201904.0982142857, 0.07329212268936072),
(2, 'xtreme_i', 'pit', 54, 206189.48214285713, 0.07329212268936072),
(2, 'xtreme_i', 'pit', 55, 210474.86607142855, 0.07259466707256682),
(2, 'xtreme_i', 'pit', 56, 214760.25, 0.07215759426876653),
(2, 'xtreme_i', 'pit', 57, 219045.63392857142, 0.07215759426876653),
(2, 'xtreme_i', 'pit', 58, 223331.01785714284, 0.0551281721789853),
(2, 'xtreme_i', 'pit', 59, 227616.4017857143, 0.05468873375661352),
(2, 'xtreme_i', 'pit', 60, 231901.7857142857, 0.05468873375661352),
(2, 'xtreme_i', 'pit', 61, 236187.16964285713, 0.04226252923563179),
(2, 'xtreme_i', 'pit', 62, 240472.55357142858, 0.04218292963077949),
(2, 'xtreme_i', 'pit', 63, 244757.9375, 0.04218292963077949),
(2, 'xtreme_i', 'pit', 64, 249043.32142857142, 0.041997562767165604),
(2, 'xtreme_i', 'pit', 65, 253328.70535714284, 0.03292085585297562),
(2, 'xtreme_i', 'pit', 66, 257614.08928571426, 0.03292085585297562),
(2, 'xtreme_i', 'pit', 67, 261899.47321428568, 0.030922617896789118),
(2, 'xtreme_i', 'pit', 68, 266184.85714285716, 0.030922617896789118),
(2, 'xtreme_i', 'pit', 69, 270470.2410714286, 0.030922617896789118),
(2, 'xtreme_i', 'pit', 70, 274755.625, 0.02728781964361225),
(2, 'xtreme_i', 'pit', 71, 279041.0089285714, 0.027074455337834546),
(2, 'xtreme_i', 'pit', 72, 283326.39285714284, 0.016003658582420276),
(2, 'xtreme_i', 'pit', 73, 287611.77678571426, 0.016003658582420276),
(2, 'xtreme_i', 'pit', 74, 291897.1607142857, 0.016003658582420276),
(2, 'xtreme_i', 'pit', 75, 296182.54464285716, 0.016003658582420276),
(2, 'xtreme_i', 'pit', 76, 300467.9285714286, 0.016003658582420276),
(2, 'xtreme_i', 'pit', 77, 304753.3125, 0.011732967632553309),
(2, 'xtreme_i', 'pit', 78, 309038.6964285714, 0.011732967632553309),
(2, 'xtreme_i', 'pit', 79, 313324.08035714284, 0.011732967632553309),
(2, 'xtreme_i', 'pit', 80, 317609.46428571426, 0.011732967632553309),
(2, 'xtreme_i', 'pit', 81, 321894.8482142857, 0.011476785016435384),
(2, 'xtreme_i', 'pit', 82, 326180.23214285716, 0.011476785016435384),
(2, 'xtreme_i', 'pit', 83, 330465.6160714286, 0.011476785016435384),
(2, 'xtreme_i', 'pit', 84, 334751, 0.008823684478421663),
(2, 'xtreme_i', 'pit', 85, 339036.3839285714, 0.008823684478421663),
(2, 'xtreme_i', 'pit', 86, 343321.76785714284, 0.008823684478421663),
(2, 'xtreme_i', 'pit', 87, 347607.15178571426, 0.008823684478421663),
(2, 'xtreme_i', 'pit', 88, 351892.5357142857, 0.008823684478421663),
(2, 'xtreme_i', 'pit', 89, 356177.91964285716, 0.008010717157865128),
(2, 'xtreme_i', 'pit', 90, 360463.3035714286, 0.008010717157865128),
(2, 'xtreme_i', 'pit', 91, 364748.6875, 0.008010717157865128),
(2, 'xtreme_i', 'pit', 92, 369034.0714285714, 0.008010717157865128),
(2, 'xtreme_i', 'pit', 93, 373319.45535714284, 0.0051882248603078215),
(2, 'xtreme_i', 'pit', 94, 377604.83928571426, 0.0051882248603078215),
(2, 'xtreme_i', 'pit', 95, 381890.2232142857, 0.0051882248603078215),
(2, 'xtreme_i', 'pit', 96, 386175.60714285716, 0.004352494206095618),
(2, 'xtreme_i', 'pit', 97, 390460.9910714286, 0.004352494206095618),
(2, 'xtreme_i', 'pit', 98, 394746.375, 0.004352494206095618),
(2, 'xtreme_i', 'pit', 99, 399031.7589285714, 0.004352494206095618),
(2, 'xtreme_i', 'pit', 100, 403317.14285714284, 0.003732810707714335),
(2, 'xtreme_i', 'pit', 101, 407602.52678571426, 0.003732810707714335),
(2, 'xtreme_i', 'pit', 102, 411887.9107142857, 0.003732810707714335),
(2, 'xtreme_i', 'pit', 103, 416173.2946428571, 0.003732810707714335),
(2, 'xtreme_i', 'pit', 104, 420458.6785714286, 0.003732810707714335),
(2, 'xtreme_i', 'pit', 105, 424744.0625, 0.0025758766921036833),
(2, 'xtreme_i', 'pit', 106, 429029.4464285714, 0.0025758766921036833),
(2, 'xtreme_i', 'pit', 107, 433314.83035714284, 0.0025758766921036833),
(2, 'xtreme_i', 'pit', 108, 437600.21428571426, 0.0023278691925124424),
(2, 'xtreme_i', 'pit', 109, 441885.5982142857, 0.0023278691925124424),
(2, 'xtreme_i', 'pit', 110, 446170.9821428571, 0.0023278691925124424),
(2, 'xtreme_i', 'pit', 111, 450456.3660714286, 0.0023278691925124424),
(2, 'xtreme_i', 'pit', 112, 454741.75, 0.0020824754340344758),
(2, 'xtreme_i', 'pit', 113, 459027.1339285714, 0.0020824754340344758),
(2, 'xtreme_i', 'pit', 114, 463312.51785714284, 0.0020824754340344758),
(2, 'xtreme_i', 'pit', 115, 467597.90178571426, 0.0020824754340344758),
(2, 'xtreme_i', 'pit', 116, 471883.2857142857, 0.0020824754340344758),
(2, 'xtreme_i', 'pit', 117, 476168.6696428571, 0.0017603838005483961),
(2, 'xtreme_i', 'pit', 118, 480454.0535714286, 0.001750183543877121),
(2, 'xtreme_i', 'pit', 119, 484739.4375, 0.0007069557066102554),
(2, 'xtreme_i', 'ttc', 0, -44137.1875, 0.9987700443633952),
(2, 'xtreme_i', 'ttc', 1, -40221.98555672269, 0.9987700443633952),
(2, 'xtreme_i', 'ttc', 2, -36306.783613445376, 0.9987700443633952),
(2, 'xtreme_i', 'ttc', 3, -32391.581670168067, 0.9987700443633952),
(2, 'xtreme_i', 'ttc', 4, -28476.37972689076, 0.9956200744627812),
(2, 'xtreme_i', 'ttc', 5, -24561.177783613446, 0.980223262953588),
(2, 'xtreme_i', 'ttc', 6, -20645.975840336134, 0.980223262953588),
(2, 'xtreme_i', 'ttc', 7, -16730.773897058825, 0.9773666119586804),
(2, 'xtreme_i', 'ttc', 8, -12815.571953781513, 0.9773666119586804),
(2, 'xtreme_i', 'ttc', 9, -8900.3700105042, 0.9544665139043758),
(2, 'xtreme_i', 'ttc', 10, -4985.168067226892, 0.9282648107566487),
(2, 'xtreme_i', 'ttc', 11, -1069.9661239495836, 0.9282648107566487),
(2, 'xtreme_i', 'ttc', 12, 2845.2358193277323, 0.3587986393025211),
(2, 'xtreme_i', 'ttc', 13, 6760.437762605041, 0.35074271712738014),
(2, 'xtreme_i', 'ttc', 14, 10675.63970588235, 0.35074271712738014),
(2, 'xtreme_i', 'ttc', 15, 14590.841649159665, 0.3482347725076251),
(2, 'xtreme_i', 'ttc', 16, 18506.043592436974, 0.3482347725076251),
(2, 'xtreme_i', 'ttc', 17, 22421.24553571429, 0.2585681570344206),
(2, 'xtreme_i', 'ttc', 18, 26336.4474789916, 0.2542506769128257),
(2, 'xtreme_i', 'ttc', 19, 30251.649422268907, 0.2542506769128257),
(2, 'xtreme_i', 'ttc', 20, 34166.851365546216, 0.17732331578052313),
(2, 'xtreme_i', 'ttc', 21, 38082.053308823524, 0.17732331578052313),
(2, 'xtreme_i', 'ttc', 22, 41997.25525210083, 0.17732331578052313),
(2, 'xtreme_i', 'ttc', 23, 45912.457195378156, 0.17711557935548758),
(2, 'xtreme_i', 'ttc', 24, 49827.659138655465, 0.17711557935548758),
(2, 'xtreme_i', 'ttc', 25, 53742.86108193277, 0.12455002716838191),
(2, 'xtreme_i', 'ttc', 26, 57658.06302521008, 0.12455002716838191),
(2, 'xtreme_i', 'ttc', 27, 61573.26496848739, 0.12455002716838191),
(2, 'xtreme_i', 'ttc', 28, 65488.4669117647, 0.12455002716838191),
(2, 'xtreme_i', 'ttc', 29, 69403.66885504202, 0.12036162425405691),
(2, 'xtreme_i', 'ttc', 30, 73318.87079831933, 0.12036162425405691),
(2, 'xtreme_i', 'ttc', 31, 77234.07274159664, 0.12036162425405691),
(2, 'xtreme_i', 'ttc', 32, 81149.27468487395, 0.12036162425405691),
(2, 'xtreme_i', 'ttc', 33, 85064.47662815126, 0.11534374092965133),
(2, 'xtreme_i', 'ttc', 34, 88979.67857142858, 0.11534374092965133),
(2, 'xtreme_i', 'ttc', 35, 92894.88051470587, 0.11534374092965133),
(2, 'xtreme_i', 'ttc', 36, 96810.0824579832, 0.11534374092965133),
(2, 'xtreme_i', 'ttc', 37, 100725.28440126049, 0.08818189124472985),
(2, 'xtreme_i', 'ttc', 38, 104640.48634453781, 0.08787011518325528),
(2, 'xtreme_i', 'ttc', 39, 108555.68828781514, 0.08787011518325528),
(2, 'xtreme_i', 'ttc', 40, 112470.89023109243, 0.08787011518325528),
(2, 'xtreme_i', 'ttc', 41, 116386.09217436975, 0.08787011518325528),
(2, 'xtreme_i', 'ttc', 42, 120301.29411764705, 0.08238374572354541),
(2, 'xtreme_i', 'ttc', 43, 124216.49606092437, 0.08238374572354541),
(2, 'xtreme_i', 'ttc', 44, 128131.69800420167, 0.08238374572354541),
(2, 'xtreme_i', 'ttc', 45, 132046.899947479, 0.08238374572354541),
(2, 'xtreme_i', 'ttc', 46, 135962.1018907563, 0.07828175747642353),
(2, 'xtreme_i', 'ttc', 47, 139877.3038340336, 0.07828175747642353),
(2, 'xtreme_i', 'ttc', 48, 143792.50577731093, 0.07828175747642353),
(2, 'xtreme_i', 'ttc', 49, 147707.70772058822, 0.07828175747642353),
(2, 'xtreme_i', 'ttc', 50, 151622.90966386555, 0.07417254573216595),
(2, 'xtreme_i', 'ttc', 51, 155538.11160714284, 0.07417254573216595),
(2, 'xtreme_i', 'ttc', 52, 159453.31355042016, 0.07417254573216595),
(2, 'xtreme_i', 'ttc', 53, 163368.5154936975, 0.07417254573216595),
(2, 'xtreme_i', 'ttc', 54, 167283.71743697478, 0.07417254573216595),
(2, 'xtreme_i', 'ttc', 55, 171198.9193802521, 0.07071202166869775),
(2, 'xtreme_i', 'ttc', 56, 175114.1213235294, 0.07071202166869775),
(2, 'xtreme_i', 'ttc', 57, 179029.32326680672, 0.07071202166869775),
(2, 'xtreme_i', 'ttc', 58, 182944.52521008404, 0.06805643444596367),
(2, 'xtreme_i', 'ttc', 59, 186859.72715336134, 0.06805643444596367),
(2, 'xtreme_i', 'ttc', 60, 190774.92909663866, 0.06325343592590045),
(2, 'xtreme_i', 'ttc', 61, 194690.13103991596, 0.06325343592590045),
(2, 'xtreme_i', 'ttc', 62, 198605.33298319328, 0.06325343592590045),
(2, 'xtreme_i', 'ttc', 63, 202520.53492647057, 0.025183654047932425),
(2, 'xtreme_i', 'ttc', 64, 206435.7368697479, 0.025183654047932425),
(2, 'xtreme_i', 'ttc', 65, 210350.93881302522, 0.02446863303183258),
(2, 'xtreme_i', 'ttc', 66, 214266.1407563025, 0.023945219941359796),
(2, 'xtreme_i', 'ttc', 67, 218181.34269957984, 0.023945219941359796),
(2, 'xtreme_i', 'ttc', 68, 222096.54464285716, 0.020476796218427008),
(2, 'xtreme_i', 'ttc', 69, 226011.74658613442, 0.020476796218427008),
(2, 'xtreme_i', 'ttc', 70, 229926.94852941175, 0.019988234270967624),
(2, 'xtreme_i', 'ttc', 71, 233842.15047268907, 0.014471772441218018),
(2, 'xtreme_i', 'ttc', 72, 237757.3524159664, 0.014471772441218018),
(2, 'xtreme_i', 'ttc', 73, 241672.55435924372, 0.014339961029452656),
(2, 'xtreme_i', 'ttc', 74, 245587.75630252098, 0.014234519899000972),
(2, 'xtreme_i', 'ttc', 75, 249502.9582457983, 0.014234519899000972),
(2, 'xtreme_i', 'ttc', 76, 253418.16018907563, 0.011863605698484039),
(2, 'xtreme_i', 'ttc', 77, 257333.36213235295, 0.011863605698484039),
(2, 'xtreme_i', 'ttc', 78, 261248.56407563027, 0.01180719141223492),
(2, 'xtreme_i', 'ttc', 79, 265163.76601890754, 0.011795293691499106),
(2, 'xtreme_i', 'ttc', 80, 269078.96796218486, 0.011795293691499106),
(2, 'xtreme_i', 'ttc', 81, 272994.1699054622, 0.011146431175920771),
(2, 'xtreme_i', 'ttc', 82, 276909.3718487395, 0.011146431175920771),
(2, 'xtreme_i', 'ttc', 83, 280824.5737920168, 0.010869991328320486),
(2, 'xtreme_i', 'ttc', 84, 284739.7757352941, 0.005564282509761168),
(2, 'xtreme_i', 'ttc', 85, 288654.9776785714, 0.005564282509761168),
(2, 'xtreme_i', 'ttc', 86, 292570.17962184874, 0.005498687691943423),
(2, 'xtreme_i', 'ttc', 87, 296485.38156512607, 0.005488997750403234),
(2, 'xtreme_i', 'ttc', 88, 300400.58350840333, 0.005488997750403234),
(2, 'xtreme_i', 'ttc', 89, 304315.78545168065, 0.004574952710180267),
(2, 'xtreme_i', 'ttc', 90, 308230.987394958, 0.004574952710180267),
(2, 'xtreme_i', 'ttc', 91, 312146.1893382353, 0.004544333136725644),
(2, 'xtreme_i', 'ttc', 92, 316061.3912815126, 0.004544333136725644),
(2, 'xtreme_i', 'ttc', 93, 319976.5932247899, 0.004544333136725644),
(2, 'xtreme_i', 'ttc', 94, 323891.7951680672, 0.004544333136725644),
(2, 'xtreme_i', 'ttc', 95, 327806.99711134454, 0.004544333136725644),
(2, 'xtreme_i', 'ttc', 96, 331722.19905462186, 0.004544333136725644),
(2, 'xtreme_i', 'ttc', 97, 335637.4009978992, 0.004017183657495949),
(2, 'xtreme_i', 'ttc', 98, 339552.60294117645, 0.004017183657495949),
(2, 'xtreme_i', 'ttc', 99, 343467.80488445377, 0.004017183657495949),
(2, 'xtreme_i', 'ttc', 100, 347383.0068277311, 0.004017183657495949),
(2, 'xtreme_i', 'ttc', 101, 351298.2087710084, 0.004017183657495949),
(2, 'xtreme_i', 'ttc', 102, 355213.4107142857, 0.003926298962878115),
(2, 'xtreme_i', 'ttc', 103, 359128.612657563, 0.003926298962878115),
(2, 'xtreme_i', 'ttc', 104, 363043.8146008403, 0.003926298962878115),
(2, 'xtreme_i', 'ttc', 105, 366959.01654411765, 0.003926298962878115),
(2, 'xtreme_i', 'ttc', 106, 370874.218487395, 0.003926298962878115),
(2, 'xtreme_i', 'ttc', 107, 374789.42043067224, 0.0021877197217470973),
(2, 'xtreme_i', 'ttc', 108, 378704.62237394956, 0.0021877197217470973),
(2, 'xtreme_i', 'ttc', 109, 382619.8243172269, 0.0021877197217470973),
(2, 'xtreme_i', 'ttc', 110, 386535.0262605042, 0.0017611154963178693),
(2, 'xtreme_i', 'ttc', 111, 390450.22820378153, 0.0017611154963178693),
(2, 'xtreme_i', 'ttc', 112, 394365.4301470588, 0.0017611154963178693),
(2, 'xtreme_i', 'ttc', 113, 398280.6320903361, 0.0017611154963178693),
(2, 'xtreme_i', 'ttc', 114, 402195.83403361344, 0.0017611154963178693),
(2, 'xtreme_i', 'ttc', 115, 406111.03597689077, 0.0017177071737162018),
(2, 'xtreme_i', 'ttc', 116, 410026.2379201681, 0.0017177071737162018),
(2, 'xtreme_i', 'ttc', 117, 413941.43986344535, 0.0017177071737162018),
(2, 'xtreme_i', 'ttc', 118, 417856.6418067227, 0.0017177071737162018),
(2, 'xtreme_i', 'ttc', 119, 421771.84375, 0.0007050916073431693),
(2, 'xtreme_t', 'pit', 0, -44137.1875, 0.9987265822770075),
(2, 'xtreme_t', 'pit', 1, -40221.98555672269, 0.9987265822770075),
(2, 'xtreme_t', 'pit', 2, -36306.783613445376, 0.9987265822770075),
(2, 'xtreme_t', 'pit', 3, -32391.581670168067, 0.9987265822770075),
(2, 'xtreme_t', 'pit', 4, -28476.37972689076, 0.9954873459581864),
(2, 'xtreme_t', 'pit', 5, -24561.177783613446, 0.9783191995891236),
(2, 'xtreme_t', 'pit', 6, -20645.975840336134, 0.9783191995891236),
(2, 'xtreme_t', 'pit', 7, -16730.773897058825, 0.9771249502423383),
(2, 'xtreme_t', 'pit', 8, -12815.571953781513, 0.9771249502423383),
(2, 'xtreme_t', 'pit', 9, -8900.3700105042, 0.9549723404832757),
(2, 'xtreme_t', 'pit', 10, -4985.168067226892, 0.9338886237752944),
(2, 'xtreme_t', 'pit', 11, -1069.9661239495836, 0.9338886237752944),
(2, 'xtreme_t', 'pit', 12, 2845.2358193277323, 0.38045098076145606),
(2, 'xtreme_t', 'pit', 13, 6760.437762605041, 0.3739218495892434),
(2, 'xtreme_t', 'pit', 14, 10675.63970588235, 0.3739218495892434),
(2, 'xtreme_t', 'pit', 15, 14590.841649159665, 0.3732656644798505),
(2, 'xtreme_t', 'pit', 16, 18506.043592436974, 0.3732656644798505),
(2, 'xtreme_t', 'pit', 17, 22421.24553571429, 0.28424531339411435),
(2, 'xtreme_t', 'pit', 18, 26336.4474789916, 0.2794841671604858),
(2, 'xtreme_t', 'pit', 19, 30251.649422268907, 0.2794841671604858),
(2, 'xtreme_t', 'pit', 20, 34166.851365546216, 0.20554880834878522),
(2, 'xtreme_t', 'pit', 21, 38082.053308823524, 0.20550309584266818),
(2, 'xtreme_t', 'pit', 22, 41997.25525210083, 0.20550309584266818),
(2, 'xtreme_t', 'pit', 23, 45912.457195378156, 0.2051508738206033),
(2, 'xtreme_t', 'pit', 24, 49827.659138655465, 0.2051508738206033),
(2, 'xtreme_t', 'pit', 25, 53742.86108193277, 0.15284644156331012),
(2, 'xtreme_t', 'pit', 26, 57658.06302521008, 0.15267311813332676),
(2, 'xtreme_t', 'pit', 27, 61573.26496848739, 0.15267311813332676),
(2, 'xtreme_t', 'pit', 28, 65488.4669117647, 0.15267311813332676),
(2, 'xtreme_t', 'pit', 29, 69403.66885504202, 0.14936028011678673),
(2, 'xtreme_t', 'pit', 30, 73318.87079831933, 0.14936028011678673),
(2, 'xtreme_t', 'pit', 31, 77234.07274159664, 0.14936028011678673),
(2, 'xtreme_t', 'pit', 32, 81149.27468487395, 0.14936028011678673),
(2, 'xtreme_t', 'pit', 33, 85064.47662815126, 0.14247525286381746),
(2, 'xtreme_t', 'pit', 34, 88979.67857142858, 0.14247525286381746),
(2, 'xtreme_t', 'pit', 35, 92894.88051470587, 0.14247525286381746),
(2, 'xtreme_t', 'pit', 36, 96810.0824579832, 0.14247525286381746),
(2, 'xtreme_t', 'pit', 37, 100725.28440126049, 0.10616896162012524),
(2, 'xtreme_t', 'pit', 38, 104640.48634453781, 0.10566586033056583),
(2, 'xtreme_t', 'pit', 39, 108555.68828781514, 0.10566586033056583),
(2, 'xtreme_t', 'pit', 40, 112470.89023109243, 0.10566586033056583),
(2, 'xtreme_t', 'pit', 41, 116386.09217436975, 0.10566586033056583),
(2, 'xtreme_t', 'pit', 42, 120301.29411764705, 0.10044694492558709),
(2, 'xtreme_t', 'pit', 43, 124216.49606092437, 0.10044694492558709),
(2, 'xtreme_t', 'pit', 44, 128131.69800420167, 0.10044694492558709),
(2, 'xtreme_t', 'pit', 45, 132046.899947479, 0.10044694492558709),
(2, 'xtreme_t', 'pit', 46, 135962.1018907563, 0.09495611496176881),
(2, 'xtreme_t', 'pit', 47, 139877.3038340336, 0.09495611496176881),
(2, 'xtreme_t', 'pit', 48, 143792.50577731093, 0.09495611496176881),
(2, 'xtreme_t', 'pit', 49, 147707.70772058822, 0.09495611496176881),
(2, 'xtreme_t', 'pit', 50, 151622.90966386555, 0.09054926899250715),
(2, 'xtreme_t', 'pit', 51, 155538.11160714284, 0.09054926899250715),
(2, 'xtreme_t', 'pit', 52, 159453.31355042016, 0.09054926899250715),
(2, 'xtreme_t', 'pit', 53, 163368.5154936975, 0.09054926899250715),
(2, 'xtreme_t', 'pit', 54, 167283.71743697478, 0.09054926899250715),
(2, 'xtreme_t', 'pit', 55, 171198.9193802521, 0.08299073981654671),
(2, 'xtreme_t', 'pit', 56, 175114.1213235294, 0.08299073981654671),
(2, 'xtreme_t', 'pit', 57, 179029.32326680672, 0.08299073981654671),
(2, 'xtreme_t', 'pit', 58, 182944.52521008404, 0.08029969738879954),
(2, 'xtreme_t', 'pit', 59, 186859.72715336134, 0.08029969738879954),
(2, 'xtreme_t', 'pit', 60, 190774.92909663866, 0.07826001634854365),
(2, 'xtreme_t', 'pit', 61, 194690.13103991596, 0.07826001634854365),
(2, 'xtreme_t', 'pit', 62, 198605.33298319328, 0.07773889234136323),
(2, 'xtreme_t', 'pit', 63, 202520.53492647057, 0.03438163212096826),
(2, 'xtreme_t', 'pit', 64, 206435.7368697479, 0.03438163212096826),
(2, 'xtreme_t', 'pit', 65, 210350.93881302522, 0.03366037967512699),
(2, 'xtreme_t', 'pit', 66, 214266.1407563025, 0.032928044871927256),
(2, 'xtreme_t', 'pit', 67, 218181.34269957984, 0.032928044871927256),
(2, 'xtreme_t', 'pit', 68, 222096.54464285716, 0.02622097044349072),
(2, 'xtreme_t', 'pit', 69, 226011.74658613442, 0.02622097044349072),
(2, 'xtreme_t', 'pit', 70, 229926.94852941175, 0.025948001715739202),
(2, 'xtreme_t', 'pit', 71, 233842.15047268907, 0.01976410719985203),
(2, 'xtreme_t', 'pit', 72, 237757.3524159664, 0.01976410719985203),
(2, 'xtreme_t', 'pit', 73, 241672.55435924372, 0.019717204510094094),
(2, 'xtreme_t', 'pit', 74, 245587.75630252098, 0.019660195562374732),
(2, 'xtreme_t', 'pit', 75, 249502.9582457983, 0.019660195562374732),
(2, 'xtreme_t', 'pit', 76, 253418.16018907563, 0.015611621920245268),
(2, 'xtreme_t', 'pit', 77, 257333.36213235295, 0.015611621920245268),
(2, 'xtreme_t', 'pit', 78, 261248.56407563027, 0.015327276814298412),
(2, 'xtreme_t', 'pit', 79, 265163.76601890754, 0.015327276814298412),
(2, 'xtreme_t', 'pit', 80, 269078.96796218486, 0.015327276814298412),
(2, 'xtreme_t', 'pit', 81, 272994.1699054622, 0.01442031933892542),
(2, 'xtreme_t', 'pit', 82, 276909.3718487395, 0.01442031933892542),
(2, 'xtreme_t', 'pit', 83, 280824.5737920168, 0.014174629825603512),
(2, 'xtreme_t', 'pit', 84, 284739.7757352941, 0.007584483791805522),
(2, 'xtreme_t', 'pit', 85, 288654.9776785714, 0.007584483791805522),
(2, 'xtreme_t', 'pit', 86, 292570.17962184874, 0.007538420801190567),
(2, 'xtreme_t', 'pit', 87, 296485.38156512607, 0.007532879748921308),
(2, 'xtreme_t', 'pit', 88, 300400.58350840333, 0.007532879748921308),
(2, 'xtreme_t', 'pit', 89, 304315.78545168065, 0.005124273690404181),
(2, 'xtreme_t', 'pit', 90, 308230.987394958, 0.005124273690404181),
(2, 'xtreme_t', 'pit', 91, 312146.1893382353, 0.005124273690404181),
(2, 'xtreme_t', 'pit', 92, 316061.3912815126, 0.005124273690404181),
(2, 'xtreme_t', 'pit', 93, 319976.5932247899, 0.005124273690404181),
(2, 'xtreme_t', 'pit', 94, 323891.7951680672, 0.005124273690404181),
(2, 'xtreme_t', 'pit', 95, 327806.99711134454, 0.005124273690404181),
(2, 'xtreme_t', 'pit', 96, 331722.19905462186, 0.005124273690404181),
(2, 'xtreme_t', 'pit', 97, 335637.4009978992, 0.004580451223058384),
(2, 'xtreme_t', 'pit', 98, 339552.60294117645, 0.004580451223058384),
(2, 'xtreme_t', 'pit', 99, 343467.80488445377, 0.004580451223058384),
(2, 'xtreme_t', 'pit', 100, 347383.0068277311, 0.004580451223058384),
(2, 'xtreme_t', 'pit', 101, 351298.2087710084, 0.004580451223058384),
(2, 'xtreme_t', 'pit', 102, 355213.4107142857, 0.004392100576883037),
(2, 'xtreme_t', 'pit', 103, 359128.612657563, 0.004392100576883037),
(2, 'xtreme_t', 'pit', 104, 363043.8146008403, 0.004392100576883037),
(2, 'xtreme_t', 'pit', 105, 366959.01654411765, 0.004392100576883037),
(2, 'xtreme_t', 'pit', 106, 370874.218487395, 0.004392100576883037),
(2, 'xtreme_t', 'pit', 107, 374789.42043067224, 0.002586092218408432),
(2, 'xtreme_t', 'pit', 108, 378704.62237394956, 0.002586092218408432),
(2, 'xtreme_t', 'pit', 109, 382619.8243172269, 0.002586092218408432),
(2, 'xtreme_t', 'pit', 110, 386535.0262605042, 0.0021647033004198605),
(2, 'xtreme_t', 'pit', 111, 390450.22820378153, 0.0021647033004198605),
(2, 'xtreme_t', 'pit', 112, 394365.4301470588, 0.0021647033004198605),
(2, 'xtreme_t', 'pit', 113, 398280.6320903361, 0.0021647033004198605),
(2, 'xtreme_t', 'pit', 114, 402195.83403361344, 0.0021647033004198605),
(2, 'xtreme_t', 'pit', 115, 406111.03597689077, 0.0019508414901452196),
(2, 'xtreme_t', 'pit', 116, 410026.2379201681, 0.0019508414901452196),
(2, 'xtreme_t', 'pit', 117, 413941.43986344535, 0.0019508414901452196),
(2, 'xtreme_t', 'pit', 118, 417856.6418067227, 0.0019508414901452196),
(2, 'xtreme_t', 'pit', 119, 421771.84375, 0.0008775632079479437),
(2, 'xtreme_t', 'ttc', 0, -25221.25, 0.9561044592163226),
(2, 'xtreme_t', 'ttc', 1, -21888.173319327732, 0.9561044592163226),
(2, 'xtreme_t', 'ttc', 2, -18555.09663865546, 0.9502547173652097),
(2, 'xtreme_t', 'ttc', 3, -15222.019957983193, 0.9502547173652097),
(2, 'xtreme_t', 'ttc', 4, -11888.943277310924, 0.91353161181202),
(2, 'xtreme_t', 'ttc', 5, -8555.866596638654, 0.91353161181202),
(2, 'xtreme_t', 'ttc', 6, -5222.789915966387, 0.8787555370757849),
(2, 'xtreme_t', 'ttc', 7, -1889.7132352941153, 0.8787555370757849),
(2, 'xtreme_t', 'ttc', 8, 1443.3634453781524, 0.24533567507323903),
(2, 'xtreme_t', 'ttc', 9, 4776.44012605042, 0.24533567507323903),
(2, 'xtreme_t', 'ttc', 10, 8109.516806722691, 0.23531402468825346),
(2, 'xtreme_t', 'ttc', 11, 11442.593487394959, 0.23531402468825346),
(2, 'xtreme_t', 'ttc', 12, 14775.670168067227, 0.232246185437089),
(2, 'xtreme_t', 'ttc', 13, 18108.746848739494, 0.232246185437089),
(2, 'xtreme_t', 'ttc', 14, 21441.82352941177, 0.17249843604981574),
(2, 'xtreme_t', 'ttc', 15, 24774.900210084037, 0.17249843604981574),
(2, 'xtreme_t', 'ttc', 16, 28107.976890756305, 0.1670726741990378),
(2, 'xtreme_t', 'ttc', 17, 31441.053571428572, 0.1670726741990378),
(2, 'xtreme_t', 'ttc', 18, 34774.13025210084, 0.1169567387566973),
(2, 'xtreme_t', 'ttc', 19, 38107.206932773115, 0.1169113100129313),
(2, 'xtreme_t', 'ttc', 20, 41440.28361344538, 0.1169113100129313),
(2, 'xtreme_t', 'ttc', 21, 44773.36029411765, 0.11671157711658142),
(2, 'xtreme_t', 'ttc', 22, 48106.43697478992, 0.11671157711658142),
(2, 'xtreme_t', 'ttc', 23, 51439.513655462186, 0.08084584716943133),
(2, 'xtreme_t', 'ttc', 24, 54772.59033613445, 0.08084584716943133),
(2, 'xtreme_t', 'ttc', 25, 58105.66701680672, 0.08084584716943133),
(2, 'xtreme_t', 'ttc', 26, 61438.74369747899, 0.08084584716943133),
(2, 'xtreme_t', 'ttc', 27, 64771.82037815127, 0.08084584716943133),
(2, 'xtreme_t', 'ttc', 28, 68104.89705882354, 0.08084584716943133),
(2, 'xtreme_t', 'ttc', 29, 71437.9737394958, 0.07994489779818206),
(2, 'xtreme_t', 'ttc', 30, 74771.05042016807, 0.07994489779818206),
(2, 'xtreme_t', 'ttc', 31, 78104.12710084034, 0.07994489779818206),
(2, 'xtreme_t', 'ttc', 32, 81437.20378151261, 0.07994489779818206),
(2, 'xtreme_t', 'ttc', 33, 84770.28046218488, 0.07639069556684193),
(2, 'xtreme_t', 'ttc', 34, 88103.35714285714, 0.07639069556684193),
(2, 'xtreme_t', 'ttc', 35, 91436.43382352941, 0.07639069556684193),
(2, 'xtreme_t', 'ttc', 36, 94769.51050420168, 0.07639069556684193),
(2, 'xtreme_t', 'ttc', 37, 98102.58718487395, 0.07639069556684193),
(2, 'xtreme_t', 'ttc', 38, 101435.66386554623, 0.05657544707123255),
(2, 'xtreme_t', 'ttc', 39, 104768.7405462185, 0.05657544707123255),
(2, 'xtreme_t', 'ttc', 40, 108101.81722689077, 0.05657544707123255),
(2, 'xtreme_t', 'ttc', 41, 111434.89390756303, 0.05657544707123255),
(2, 'xtreme_t', 'ttc', 42, 114767.9705882353, 0.05657544707123255),
(2, 'xtreme_t', 'ttc', 43, 118101.04726890757, 0.05657544707123255),
(2, 'xtreme_t', 'ttc', 44, 121434.12394957984, 0.0527685823531937),
(2, 'xtreme_t', 'ttc', 45, 124767.2006302521, 0.0527685823531937),
(2, 'xtreme_t', 'ttc', 46, 128100.27731092437, 0.0527685823531937),
(2, 'xtreme_t', 'ttc', 47, 131433.35399159664, 0.0527685823531937),
(2, 'xtreme_t', 'ttc', 48, 134766.4306722689, 0.05117889101879205),
(2, 'xtreme_t', 'ttc', 49, 138099.50735294117, 0.05117889101879205),
(2, 'xtreme_t', 'ttc', 50, 141432.58403361344, 0.05117889101879205),
(2, 'xtreme_t', 'ttc', 51, 144765.6607142857, 0.05117889101879205),
(2, 'xtreme_t', 'ttc', 52, 148098.73739495798, 0.05117889101879205),
(2, 'xtreme_t', 'ttc', 53, 151431.81407563025, 0.050848580352519046),
(2, 'xtreme_t', 'ttc', 54, 154764.89075630254, 0.050848580352519046),
(2, 'xtreme_t', 'ttc', 55, 158097.9674369748, 0.050848580352519046),
(2, 'xtreme_t', 'ttc', 56, 161431.04411764708, 0.050848580352519046),
(2, 'xtreme_t', 'ttc', 57, 164764.12079831935, 0.050848580352519046),
(2, 'xtreme_t', 'ttc', 58, 168097.1974789916, 0.050848580352519046),
(2, 'xtreme_t', 'ttc', 59, 171430.27415966388, 0.048423632209692084),
(2, 'xtreme_t', 'ttc', 60, 174763.35084033615, 0.048423632209692084),
(2, 'xtreme_t', 'ttc', 61, 178096.42752100842, 0.048423632209692084),
(2, 'xtreme_t', 'ttc', 62, 181429.50420168068, 0.048423632209692084),
(2, 'xtreme_t', 'ttc', 63, 184762.58088235295, 0.0480340364977581),
(2, 'xtreme_t', 'ttc', 64, 188095.65756302522, 0.0480340364977581),
(2, 'xtreme_t', 'ttc', 65, 191428.7342436975, 0.04699788837320207),
(2, 'xtreme_t', 'ttc', 66, 194761.81092436975, 0.04699788837320207),
(2, 'xtreme_t', 'ttc', 67, 198094.88760504202, 0.04663065401565812),
(2, 'xtreme_t', 'ttc', 68, 201427.9642857143, 0.014441160196796032),
(2, 'xtreme_t', 'ttc', 69, 204761.04096638656, 0.014377228897045216),
(2, 'xtreme_t', 'ttc', 70, 208094.11764705883, 0.013655569006309449),
(2, 'xtreme_t', 'ttc', 71, 211427.1943277311, 0.013655569006309449),
(2, 'xtreme_t', 'ttc', 72, 214760.27100840336, 0.013450649766943271),
(2, 'xtreme_t', 'ttc', 73, 218093.34768907563, 0.013450649766943271),
(2, 'xtreme_t', 'ttc', 74, 221426.4243697479, 0.011059985595431686),
(2, 'xtreme_t', 'ttc', 75, 224759.5010504202, 0.011059985595431686),
(2, 'xtreme_t', 'ttc', 76, 228092.57773109246, 0.010687194878232725),
(2, 'xtreme_t', 'ttc', 77, 231425.65441176473, 0.010687194878232725),
(2, 'xtreme_t', 'ttc', 78, 234758.731092437, 0.008496969458158997),
(2, 'xtreme_t', 'ttc', 79, 238091.80777310923, 0.008496969458158997),
(2, 'xtreme_t', 'ttc', 80, 241424.88445378153, 0.008496969458158997),
(2, 'xtreme_t', 'ttc', 81, 244757.96113445377, 0.008496969458158997),
(2, 'xtreme_t', 'ttc', 82, 248091.03781512607, 0.008496969458158997),
(2, 'xtreme_t', 'ttc', 83, 251424.1144957983, 0.008496969458158997),
(2, 'xtreme_t', 'ttc', 84, 254757.1911764706, 0.007376585111630597),
(2, 'xtreme_t', 'ttc', 85, 258090.26785714284, 0.0063097495896226605),
(2, 'xtreme_t', 'ttc', 86, 261423.34453781514, 0.0063097495896226605),
(2, 'xtreme_t', 'ttc', 87, 264756.42121848743, 0.0063097495896226605),
(2, 'xtreme_t', 'ttc', 88, 268089.4978991597, 0.0063097495896226605),
(2, 'xtreme_t', 'ttc', 89, 271422.57457983197, 0.006271829543753637),
(2, 'xtreme_t', 'ttc', 90, 274755.6512605042, 0.006271829543753637),
(2, 'xtreme_t', 'ttc', 91, 278088.7279411765, 0.005809534779341571),
(2, 'xtreme_t', 'ttc', 92, 281421.80462184874, 0.005809534779341571),
(2, 'xtreme_t', 'ttc', 93, 284754.88130252104, 0.0027619584258583994),
(2, 'xtreme_t', 'ttc', 94, 288087.9579831933, 0.0027619584258583994),
(2, 'xtreme_t', 'ttc', 95, 291421.0346638656, 0.002717350328086619),
(2, 'xtreme_t', 'ttc', 96, 294754.1113445378, 0.002717350328086619),
(2, 'xtreme_t', 'ttc', 97, 298087.1880252101, 0.002717350328086619),
(2, 'xtreme_t', 'ttc', 98, 301420.26470588235, 0.002717350328086619),
(2, 'xtreme_t', 'ttc', 99, 304753.34138655465, 0.0020234290587300605),
(2, 'xtreme_t', 'ttc', 100, 308086.4180672269, 0.0020234290587300605),
(2, 'xtreme_t', 'ttc', 101, 311419.4947478992, 0.0020234290587300605),
(2, 'xtreme_t', 'ttc', 102, 314752.5714285714, 0.0020234290587300605),
(2, 'xtreme_t', 'ttc', 103, 318085.6481092437, 0.0020234290587300605),
(2, 'xtreme_t', 'ttc', 104, 321418.72478991596, 0.0020234290587300605),
(2, 'xtreme_t', 'ttc', 105, 324751.80147058825, 0.0020234290587300605),
(2, 'xtreme_t', 'ttc', 106, 328084.8781512605, 0.0020234290587300605),
(2, 'xtreme_t', 'ttc', 107, 331417.9548319328, 0.0020234290587300605),
(2, 'xtreme_t', 'ttc', 108, 334751.0315126051, 0.001698013304545292),
(2, 'xtreme_t', 'ttc', 109, 338084.1081932773, 0.001698013304545292),
(2, 'xtreme_t', 'ttc', 110, 341417.1848739496, 0.001698013304545292),
(2, 'xtreme_t', 'ttc', 111, 344750.26155462186, 0.001698013304545292),
(2, 'xtreme_t', 'ttc', 112, 348083.33823529416, 0.001698013304545292),
(2, 'xtreme_t', 'ttc', 113, 351416.4149159664, 0.001698013304545292),
(2, 'xtreme_t', 'ttc', 114, 354749.4915966387, 0.0016420076589023294),
(2, 'xtreme_t', 'ttc', 115, 358082.56827731093, 0.0016420076589023294),
(2, 'xtreme_t', 'ttc', 116, 361415.6449579832, 0.0016420076589023294),
(2, 'xtreme_t', 'ttc', 117, 364748.72163865546, 0.0016420076589023294),
(2, 'xtreme_t', 'ttc', 118, 368081.79831932776, 0.0016420076589023294),
(2, 'xtreme_t', 'ttc', 119, 371414.875, 0.0005632409859086474),
(3, 'xtreme_i', 'ttc', 0, -189192.609375, 0.9983235384388444),
(3, 'xtreme_i', 'ttc', 1, -182567.412552521, 0.9983235384388444),
(3, 'xtreme_i', 'ttc', 2, -175942.21573004202, 0.9983235384388444),
(3, 'xtreme_i', 'ttc', 3, -169317.01890756303, 0.9963704134388444),
(3, 'xtreme_i', 'ttc', 4, -162691.82208508404, 0.9963704134388444),
(3, 'xtreme_i', 'ttc', 5, -156066.62526260503, 0.9885579134391927),
(3, 'xtreme_i', 'ttc', 6, -149441.42844012607, 0.9885579134391927),
(3, 'xtreme_i', 'ttc', 7, -142816.23161764705, 0.9885579134391927),
(3, 'xtreme_i', 'ttc', 8, -136191.03479516806, 0.9866047884409357),
(3, 'xtreme_i', 'ttc', 9, -129565.83797268907, 0.9866047884409357),
(3, 'xtreme_i', 'ttc', 10, -122940.64115021008, 0.9826985384852271),
(3, 'xtreme_i', 'ttc', 11, -116315.4443277311, 0.9826985384852271),
(3, 'xtreme_i', 'ttc', 12, -109690.2475052521, 0.9748860387259535),
(3, 'xtreme_i', 'ttc', 13, -103065.05068277312, 0.9748860387259535),
(3, 'xtreme_i', 'ttc', 14, -96439.85386029411, 0.9748860387259535),
(3, 'xtreme_i', 'ttc', 15, -89814.65703781512, 0.9319175575967574),
(3, 'xtreme_i', 'ttc', 16, -83189.46021533613, 0.9319175575967574),
(3, 'xtreme_i', 'ttc', 17, -76564.26339285714, 0.9299644656198849),
(3, 'xtreme_i', 'ttc', 18, -69939.06657037816, 0.9299644656198849),
(3, 'xtreme_i', 'ttc', 19, -63313.86974789915, 0.9299644656198849),
(3, 'xtreme_i', 'ttc', 20, -56688.672925420164, 0.888950707617217),
(3, 'xtreme_i', 'ttc', 21, -50063.476102941175, 0.888950707617217),
(3, 'xtreme_i', 'ttc', 22, -43438.279280462186, 0.8870035279173403),
(3, 'xtreme_i', 'ttc', 23, -36813.0824579832, 0.8870035279173403),
(3, 'xtreme_i', 'ttc', 24, -30187.885635504208, 0.8487981985389959),
(3, 'xtreme_i', 'ttc', 25, -23562.68881302522, 0.8487981985389959),
(3, 'xtreme_i', 'ttc', 26, -16937.49199054623, 0.8487981985389959),
(3, 'xtreme_i', 'ttc', 27, -10312.295168067212, 0.8312303619311135),
(3, 'xtreme_i', 'ttc', 28, -3687.0983455882233, 0.8312303619311135),
(3, 'xtreme_i', 'ttc', 29, 2938.0984768907656, 0.2252260781164184),
(3, 'xtreme_i', 'ttc', 30, 9563.295299369755, 0.2252260781164184),
(3, 'xtreme_i', 'ttc', 31, 16188.492121848743, 0.2252260781164184),
(3, 'xtreme_i', 'ttc', 32, 22813.688944327732, 0.2252260781164184),
(3, 'xtreme_i', 'ttc', 33, 29438.88576680672, 0.2252260781164184),
(3, 'xtreme_i', 'ttc', 34, 36064.08258928571, 0.2232849854549804),
(3, 'xtreme_i', 'ttc', 35, 42689.2794117647, 0.20380584101963234),
(3, 'xtreme_i', 'ttc', 36, 49314.47623424369, 0.16384608038863158),
(3, 'xtreme_i', 'ttc', 37, 55939.67305672268, 0.16384608038863158),
(3, 'xtreme_i', 'ttc', 38, 62564.869879201695, 0.16384608038863158),
(3, 'xtreme_i', 'ttc', 39, 69190.06670168068, 0.16188234583962585),
(3, 'xtreme_i', 'ttc', 40, 75815.26352415967, 0.16188234583962585),
(3, 'xtreme_i', 'ttc', 41, 82440.46034663863, 0.10405193786886953),
(3, 'xtreme_i', 'ttc', 42, 89065.65716911765, 0.1023024503915204),
(3, 'xtreme_i', 'ttc', 43, 95690.85399159667, 0.1023024503915204),
(3, 'xtreme_i', 'ttc', 44, 102316.05081407563, 0.1023024503915204),
(3, 'xtreme_i', 'ttc', 45, 108941.24763655465, 0.1023024503915204),
(3, 'xtreme_i', 'ttc', 46, 115566.4444590336, 0.1023024503915204),
(3, 'xtreme_i', 'ttc', 47, 122191.64128151262, 0.09834694212082613),
(3, 'xtreme_i', 'ttc', 48, 128816.83810399158, 0.0864668914072882),
(3, 'xtreme_i', 'ttc', 49, 135442.0349264706, 0.0864668914072882),
(3, 'xtreme_i', 'ttc', 50, 142067.23174894956, 0.08625974674245254),
(3, 'xtreme_i', 'ttc', 51, 148692.42857142858, 0.08625974674245254),
(3, 'xtreme_i', 'ttc', 52, 155317.62539390754, 0.08625974674245254),
(3, 'xtreme_i', 'ttc', 53, 161942.82221638656, 0.06406797096439197),
(3, 'xtreme_i', 'ttc', 54, 168568.01903886558, 0.06332861407916093),
(3, 'xtreme_i', 'ttc', 55, 175193.21586134454, 0.06332861407916093),
(3, 'xtreme_i', 'ttc', 56, 181818.41268382355, 0.06332861407916093),
(3, 'xtreme_i', 'ttc', 57, 188443.6095063025, 0.06332861407916093),
(3, 'xtreme_i', 'ttc', 58, 195068.80632878153, 0.06332861407916093),
(3, 'xtreme_i', 'ttc', 59, 201694.0031512605, 0.06258131067192003),
(3, 'xtreme_i', 'ttc', 60, 208319.1999737395, 0.052999188044607924),
(3, 'xtreme_i', 'ttc', 61, 214944.39679621847, 0.052999188044607924),
(3, 'xtreme_i', 'ttc', 62, 221569.5936186975, 0.052899384247319096),
(3, 'xtreme_i', 'ttc', 63, 228194.79044117645, 0.052899384247319096),
(3, 'xtreme_i', 'ttc', 64, 234819.98726365546, 0.052899384247319096),
(3, 'xtreme_i', 'ttc', 65, 241445.18408613448, 0.03642828683953357),
(3, 'xtreme_i', 'ttc', 66, 248070.38090861344, 0.03559608271951278),
(3, 'xtreme_i', 'ttc', 67, 254695.57773109246, 0.03559608271951278),
(3, 'xtreme_i', 'ttc', 68, 261320.77455357142, 0.03559608271951278),
(3, 'xtreme_i', 'ttc', 69, 267945.97137605044, 0.03559608271951278),
(3, 'xtreme_i', 'ttc', 70, 274571.1681985294, 0.03559608271951278),
(3, 'xtreme_i', 'ttc', 71, 281196.3650210084, 0.03165570940145393),
(3, 'xtreme_i', 'ttc', 72, 287821.5618434874, 0.02423989918790004),
(3, 'xtreme_i', 'ttc', 73, 294446.7586659664, 0.02423989918790004),
(3, 'xtreme_i', 'ttc', 74, 301071.95548844535, 0.024089725949794565),
(3, 'xtreme_i', 'ttc', 75, 307697.1523109244, 0.024089725949794565),
(3, 'xtreme_i', 'ttc', 76, 314322.3491334034, 0.024089725949794565),
(3, 'xtreme_i', 'ttc', 77, 320947.54595588235, 0.016117909749971262),
(3, 'xtreme_i', 'ttc', 78, 327572.74277836137, 0.013548907155796366),
(3, 'xtreme_i', 'ttc', 79, 334197.9396008403, 0.013548907155796366),
(3, 'xtreme_i', 'ttc', 80, 340823.13642331935, 0.013548907155796366),
(3, 'xtreme_i', 'ttc', 81, 347448.33324579836, 0.013548907155796366),
(3, 'xtreme_i', 'ttc', 82, 354073.53006827726, 0.013548907155796366),
(3, 'xtreme_i', 'ttc', 83, 360698.7268907563, 0.012212762132999877),
(3, 'xtreme_i', 'ttc', 84, 367323.9237132353, 0.01085175895423332),
(3, 'xtreme_i', 'ttc', 85, 373949.1205357143, 0.01085175895423332),
(3, 'xtreme_i', 'ttc', 86, 380574.31735819334, 0.01085175895423332),
(3, 'xtreme_i', 'ttc', 87, 387199.51418067224, 0.01085175895423332),
(3, 'xtreme_i', 'ttc', 88, 393824.71100315126, 0.01085175895423332),
(3, 'xtreme_i', 'ttc', 89, 400449.9078256303, 0.008374208062095023),
(3, 'xtreme_i', 'ttc', 90, 407075.1046481093, 0.00781529718579568),
(3, 'xtreme_i', 'ttc', 91, 413700.3014705882, 0.00781529718579568),
(3, 'xtreme_i', 'ttc', 92, 420325.4982930672, 0.00781529718579568),
(3, 'xtreme_i', 'ttc', 93, 426950.69511554623, 0.00781529718579568),
(3, 'xtreme_i', 'ttc', 94, 433575.89193802525, 0.00781529718579568),
(3, 'xtreme_i', 'ttc', 95, 440201.08876050415, 0.006462923419578541),
(3, 'xtreme_i', 'ttc', 96, 446826.28558298317, 0.005173324850692322),
(3, 'xtreme_i', 'ttc', 97, 453451.4824054622, 0.005173324850692322),
(3, 'xtreme_i', 'ttc', 98, 460076.6792279412, 0.005173324850692322),
(3, 'xtreme_i', 'ttc', 99, 466701.8760504202, 0.005173324850692322),
(3, 'xtreme_i', 'ttc', 100, 473327.0728728991, 0.004210469910634315),
(3, 'xtreme_i', 'ttc', 101, 479952.26969537814, 0.004210469910634315),
(3, 'xtreme_i', 'ttc', 102, 486577.46651785716, 0.0034062057978410435),
(3, 'xtreme_i', 'ttc', 103, 493202.6633403362, 0.0034062057978410435),
(3, 'xtreme_i', 'ttc', 104, 499827.8601628151, 0.0034062057978410435),
(3, 'xtreme_i', 'ttc', 105, 506453.0569852941, 0.0034062057978410435),
(3, 'xtreme_i', 'ttc', 106, 513078.2538077731, 0.0029152765490812614),
(3, 'xtreme_i', 'ttc', 107, 519703.45063025213, 0.0029152765490812614),
(3, 'xtreme_i', 'ttc', 108, 526328.6474527312, 0.002059658961602549),
(3, 'xtreme_i', 'ttc', 109, 532953.84427521, 0.0019999268480707863),
(3, 'xtreme_i', 'ttc', 110, 539579.0410976891, 0.0019999268480707863),
(3, 'xtreme_i', 'ttc', 111, 546204.2379201681, 0.0019999268480707863),
(3, 'xtreme_i', 'ttc', 112, 552829.4347426471, 0.0017605199112775533),
(3, 'xtreme_i', 'ttc', 113, 559454.631565126, 0.0017605199112775533),
(3, 'xtreme_i', 'ttc', 114, 566079.828387605, 0.0013519850515231096),
(3, 'xtreme_i', 'ttc', 115, 572705.025210084, 0.0013519850515231096),
(3, 'xtreme_i', 'ttc', 116, 579330.2220325631, 0.0013519850515231096),
(3, 'xtreme_i', 'ttc', 117, 585955.418855042, 0.0013519850515231096),
(3, 'xtreme_i', 'ttc', 118, 592580.615677521, 0.0012232330129955781),
(3, 'xtreme_i', 'ttc', 119, 599205.8125, 0.0008953161837685498),
(3, 'xtreme_t', 'ttc', 0, -189192.609375, 0.9982072213846588),
(3, 'xtreme_t', 'ttc', 1, -182567.412552521, 0.9982072213846588),
(3, 'xtreme_t', 'ttc', 2, -175942.21573004202, 0.9982072213846588),
(3, 'xtreme_t', 'ttc', 3, -169317.01890756303, 0.9962540963846588),
(3, 'xtreme_t', 'ttc', 4, -162691.82208508404, 0.9962540963846588),
(3, 'xtreme_t', 'ttc', 5, -156066.62526260503, 0.9884415963862271),
(3, 'xtreme_t', 'ttc', 6, -149441.42844012607, 0.9884415963862271),
(3, 'xtreme_t', 'ttc', 7, -142816.23161764705, 0.9884415963862271),
(3, 'xtreme_t', 'ttc', 8, -136191.03479516806, 0.9864884713931981),
(3, 'xtreme_t', 'ttc', 9, -129565.83797268907, 0.9864884713931981),
(3, 'xtreme_t', 'ttc', 10, -122940.64115021008, 0.9825822215377605),
(3, 'xtreme_t', 'ttc', 11, -116315.4443277311, 0.9825822215377605),
(3, 'xtreme_t', 'ttc', 12, -109690.2475052521, 0.9747697222424789),
(3, 'xtreme_t', 'ttc', 13, -103065.05068277312, 0.9747697222424789),
(3, 'xtreme_t', 'ttc', 14, -96439.85386029411, 0.9747697222424789),
(3, 'xtreme_t', 'ttc', 15, -89814.65703781512, 0.9259423326313626),
(3, 'xtreme_t', 'ttc', 16, -83189.46021533613, 0.9259423326313626),
(3, 'xtreme_t', 'ttc', 17, -76564.26339285714, 0.9239892786219476),
(3, 'xtreme_t', 'ttc', 18, -69939.06657037816, 0.9239892786219476),
(3, 'xtreme_t', 'ttc', 19, -63313.86974789915, 0.9239892786219476),
(3, 'xtreme_t', 'ttc', 20, -56688.672925420164, 0.88297697766632),
(3, 'xtreme_t', 'ttc', 21, -50063.476102941175, 0.88297697766632),
(3, 'xtreme_t', 'ttc', 22, -43438.279280462186, 0.8810332226409299),
(3, 'xtreme_t', 'ttc', 23, -36813.0824579832, 0.8810332226409299),
(3, 'xtreme_t', 'ttc', 24, -30187.885635504208, 0.844879740329737),
(3, 'xtreme_t', 'ttc', 25, -23562.68881302522, 0.844879740329737),
(3, 'xtreme_t', 'ttc', 26, -16937.49199054623, 0.844879740329737),
(3, 'xtreme_t', 'ttc', 27, -10312.295168067212, 0.8273183043051922),
(3, 'xtreme_t', 'ttc', 28, -3687.0983455882233, 0.8273183043051922),
(3, 'xtreme_t', 'ttc', 29, 2938.0984768907656, 0.22827394733030176),
(3, 'xtreme_t', 'ttc', 30, 9563.295299369755, 0.22827394733030176),
(3, 'xtreme_t', 'ttc', 31, 16188.492121848743, 0.22655855807514513),
(3, 'xtreme_t', 'ttc', 32, 22813.688944327732, 0.22655855807514513),
(3, 'xtreme_t', 'ttc', 33, 29438.88576680672, 0.22655855807514513),
(3, 'xtreme_t', 'ttc', 34, 36064.08258928571, 0.22462359720927508),
(3, 'xtreme_t', 'ttc', 35, 42689.2794117647, 0.20528335908380216),
(3, 'xtreme_t', 'ttc', 36, 49314.47623424369, 0.1642494573428738),
(3, 'xtreme_t', 'ttc', 37, 55939.67305672268, 0.1642494573428738),
(3, 'xtreme_t', 'ttc', 38, 62564.869879201695, 0.1642494573428738),
(3, 'xtreme_t', 'ttc', 39, 69190.06670168068, 0.16231907104901822),
(3, 'xtreme_t', 'ttc', 40, 75815.26352415967, 0.16231907104901822),
(3, 'xtreme_t', 'ttc', 41, 82440.46034663863, 0.10474765385216171),
(3, 'xtreme_t', 'ttc', 42, 89065.65716911765, 0.10282167772419501),
(3, 'xtreme_t', 'ttc', 43, 95690.85399159667, 0.10282167772419501),
(3, 'xtreme_t', 'ttc', 44, 102316.05081407563, 0.10282167772419501),
(3, 'xtreme_t', 'ttc', 45, 108941.24763655465, 0.10282167772419501),
(3, 'xtreme_t', 'ttc', 46, 115566.4444590336, 0.10282167772419501),
(3, 'xtreme_t', 'ttc', 47, 122191.64128151262, 0.09879727883423904),
(3, 'xtreme_t', 'ttc', 48, 128816.83810399158, 0.0873612664703423),
(3, 'xtreme_t', 'ttc', 49, 135442.0349264706, 0.0873612664703423),
(3, 'xtreme_t', 'ttc', 50, 142067.23174894956, 0.08713949309165499),
(3, 'xtreme_t', 'ttc', 51, 148692.42857142858, 0.08713949309165499),
(3, 'xtreme_t', 'ttc', 52, 155317.62539390754, 0.08713949309165499),
(3, 'xtreme_t', 'ttc', 53, 161942.82221638656, 0.06286270080947505),
(3, 'xtreme_t', 'ttc', 54, 168568.01903886558, 0.06217208548800321),
(3, 'xtreme_t', 'ttc', 55, 175193.21586134454, 0.06217208548800321),
(3, 'xtreme_t', 'ttc', 56, 181818.41268382355, 0.06217208548800321),
(3, 'xtreme_t', 'ttc', 57, 188443.6095063025, 0.06217208548800321),
(3, 'xtreme_t', 'ttc', 58, 195068.80632878153, 0.06217208548800321),
(3, 'xtreme_t', 'ttc', 59, 201694.0031512605, 0.061368614661780216),
(3, 'xtreme_t', 'ttc', 60, 208319.1999737395, 0.051715747175037),
(3, 'xtreme_t', 'ttc', 61, 214944.39679621847, 0.051715747175037),
(3, 'xtreme_t', 'ttc', 62, 221569.5936186975, 0.05160750174139047),
(3, 'xtreme_t', 'ttc', 63, 228194.79044117645, 0.05160750174139047),
(3, 'xtreme_t', 'ttc', 64, 234819.98726365546, 0.05160750174139047),
(3, 'xtreme_t', 'ttc', 65, 241445.18408613448, 0.03436924265588506),
(3, 'xtreme_t', 'ttc', 66, 248070.38090861344, 0.03355222052494428),
(3, 'xtreme_t', 'ttc', 67, 254695.57773109246, 0.03355222052494428),
(3, 'xtreme_t', 'ttc', 68, 261320.77455357142, 0.03355222052494428),
(3, 'xtreme_t', 'ttc', 69, 267945.97137605044, 0.03355222052494428),
(3, 'xtreme_t', 'ttc', 70, 274571.1681985294, 0.03355222052494428),
(3, 'xtreme_t', 'ttc', 71, 281196.3650210084, 0.029522576944556705),
(3, 'xtreme_t', 'ttc', 72, 287821.5618434874, 0.022198939376699436),
(3, 'xtreme_t', 'ttc', 73, 294446.7586659664, 0.022133991276390912),
(3, 'xtreme_t', 'ttc', 74, 301071.95548844535, 0.02197202559185303),
(3, 'xtreme_t', 'ttc', 75, 307697.1523109244, 0.02197202559185303),
(3, 'xtreme_t', 'ttc', 76, 314322.3491334034, 0.02197202559185303),
(3, 'xtreme_t', 'ttc', 77, 320947.54595588235, 0.015735571048285945),
(3, 'xtreme_t', 'ttc', 78, 327572.74277836137, 0.013267543195153615),
(3, 'xtreme_t', 'ttc', 79, 334197.9396008403, 0.013267543195153615),
(3, 'xtreme_t', 'ttc', 80, 340823.13642331935, 0.013267543195153615),
(3, 'xtreme_t', 'ttc', 81, 347448.33324579836, 0.013267543195153615),
(3, 'xtreme_t', 'ttc', 82, 354073.53006827726, 0.013267543195153615),
(3, 'xtreme_t', 'ttc', 83, 360698.7268907563, 0.011886474688841835),
(3, 'xtreme_t', 'ttc', 84, 367323.9237132353, 0.010456704829943346),
(3, 'xtreme_t', 'ttc', 85, 373949.1205357143, 0.010456704829943346),
(3, 'xtreme_t', 'ttc', 86, 380574.31735819334, 0.010456704829943346),
(3, 'xtreme_t', 'ttc', 87, 387199.51418067224, 0.010456704829943346),
(3, 'xtreme_t', 'ttc', 88, 393824.71100315126, 0.010456704829943346),
(3, 'xtreme_t', 'ttc', 89, 400449.9078256303, 0.008249774240156675),
(3, 'xtreme_t', 'ttc', 90, 407075.1046481093, 0.007624898833403702),
(3, 'xtreme_t', 'ttc', 91, 413700.3014705882, 0.007624898833403702),
(3, 'xtreme_t', 'ttc', 92, 420325.4982930672, 0.007624898833403702),
(3, 'xtreme_t', 'ttc', 93, 426950.69511554623, 0.007624898833403702),
(3, 'xtreme_t', 'ttc', 94, 433575.89193802525, 0.007624898833403702),
(3, 'xtreme_t', 'ttc', 95, 440201.08876050415, 0.0062849059433327656),
(3, 'xtreme_t', 'ttc', 96, 446826.28558298317, 0.00504720935781058),
(3, 'xtreme_t', 'ttc', 97, 453451.4824054622, 0.00504720935781058),
(3, 'xtreme_t', 'ttc', 98, 460076.6792279412, 0.00504720935781058),
(3, 'xtreme_t', 'ttc', 99, 466701.8760504202, 0.00504720935781058),
(3, 'xtreme_t', 'ttc', 100, 473327.0728728991, 0.004209861962761246),
(3, 'xtreme_t', 'ttc', 101, 479952.26969537814, 0.004209861962761246),
(3, 'xtreme_t', 'ttc', 102, 486577.46651785716, 0.0034338114421235246),
(3, 'xtreme_t', 'ttc', 103, 493202.6633403362, 0.0034338114421235246),
(3, 'xtreme_t', 'ttc', 104, 499827.8601628151, 0.0034338114421235246),
(3, 'xtreme_t', 'ttc', 105, 506453.0569852941, 0.0034338114421235246),
(3, 'xtreme_t', 'ttc', 106, 513078.2538077731, 0.002903060554322291),
(3, 'xtreme_t', 'ttc', 107, 519703.45063025213, 0.002903060554322291),
(3, 'xtreme_t', 'ttc', 108, 526328.6474527312, 0.0020419024848906224),
(3, 'xtreme_t', 'ttc', 109, 532953.84427521, 0.0020419024848906224),
(3, 'xtreme_t', 'ttc', 110, 539579.0410976891, 0.0020419024848906224),
(3, 'xtreme_t', 'ttc', 111, 546204.2379201681, 0.0020419024848906224),
(3, 'xtreme_t', 'ttc', 112, 552829.4347426471, 0.001792923322691625),
(3, 'xtreme_t', 'ttc', 113, 559454.631565126, 0.001792923322691625),
(3, 'xtreme_t', 'ttc', 114, 566079.828387605, 0.0013255536566706854),
(3, 'xtreme_t', 'ttc', 115, 572705.025210084, 0.0013255536566706854),
(3, 'xtreme_t', 'ttc', 116, 579330.2220325631, 0.0013255536566706854),
(3, 'xtreme_t', 'ttc', 117, 585955.418855042, 0.0013255536566706854),
(3, 'xtreme_t', 'ttc', 118, 592580.615677521, 0.001205659350063506),
(3, 'xtreme_t', 'ttc', 119, 599205.8125, 0.0008886920285884256);
INSERT INTO public.run_matrices VALUES
(1, 'ttc', 'A', 'A', NULL, 'imported', 0.92, 0, 0),
(1, 'ttc', 'A', 'B', NULL, 'imported', 0.075, 0, 1),
(1, 'ttc', 'A', 'D', NULL, 'imported', 0.005, 0, 2),
(1, 'ttc', 'B', 'A', NULL, 'imported', 0.06, 1, 0),
(1, 'ttc', 'B', 'B', NULL, 'imported', 0.9, 1, 1),
(1, 'ttc', 'B', 'D', NULL, 'imported', 0.04, 1, 2),
(1, 'ttc', 'D', 'A', NULL, 'imported', 0, 2, 0),
(1, 'ttc', 'D', 'B', NULL, 'imported', 0, 2, 1),
(1, 'ttc', 'D', 'D', NULL, 'imported', 1, 2, 2),
(2, 'pit', 'A', 'A', 2020, 'derived', 0.8721877921810512, 0, 0),
(2, 'pit', 'A', 'B', 2020, 'derived', 0.11730016700932286, 0, 1),
(2, 'pit', 'A', 'D', 2020, 'derived', 0.0105120408096259, 0, 2),
(2, 'pit', 'B', 'A', 2020, 'derived', 0.03414782112634174, 1, 0),
(2, 'pit', 'B', 'B', 2020, 'derived', 0.896736362407006, 1, 1),
(2, 'pit', 'B', 'D', 2020, 'derived', 0.06911581646665219, 1, 2),
(2, 'pit', 'D', 'A', 2020, 'derived', 0, 2, 0),
(2, 'pit', 'D', 'B', 2020, 'derived', 0, 2, 1),
(2, 'pit', 'D', 'D', 2020, 'derived', 1, 2, 2),
(2, 'ttc', 'A', 'A', NULL, 'imported', 0.92, 0, 0),
(2, 'ttc', 'A', 'B', NULL, 'imported', 0.075, 0, 1),
(2, 'ttc', 'A', 'D', NULL, 'imported', 0.005, 0, 2),
(2, 'ttc', 'B', 'A', NULL, 'imported', 0.06, 1, 0),
(2, 'ttc', 'B', 'B', NULL, 'imported', 0.9, 1, 1),
(2, 'ttc', 'B', 'D', NULL, 'imported', 0.04, 1, 2),
(2, 'ttc', 'D', 'A', NULL, 'imported', 0, 2, 0),
(2, 'ttc', 'D', 'B', NULL, 'imported', 0, 2, 1),
(2, 'ttc', 'D', 'D', NULL, 'imported', 1, 2, 2),
(3, 'ttc', 'A', 'A', NULL, 'imported', 0.92, 0, 0),
(3, 'ttc', 'A', 'B', NULL, 'imported', 0.075, 0, 1),
(3, 'ttc', 'A', 'D', NULL, 'imported', 0.005, 0, 2),
(3, 'ttc', 'B', 'A', NULL, 'imported', 0.06, 1, 0),
(3, 'ttc', 'B', 'B', NULL, 'imported', 0.9, 1, 1),
(3, 'ttc', 'B', 'D', NULL, 'imported', 0.04, 1, 2),
(3, 'ttc', 'D', 'A', NULL, 'imported', 0, 2, 0),
(3, 'ttc', 'D', 'B', NULL, 'imported', 0, 2, 1),
(3, 'ttc', 'D', 'D', NULL, 'imported', 1, 2, 2);
INSERT INTO public.run_model_risk VALUES
(1, 'ttc', 'basel_irb', 'default', 0.999, 23625, 247753.06808637676, NULL, NULL, 224128.06808637676),
(1, 'ttc', 'normal', 'default', 0.99, 23625, 360000, 464993.03515733115, 5157.129169254946, 336375),
(1, 'ttc', 'normal', 'migration', 0.99, 25849.444251346955, 422098.46875, 542625.1114464717, 3518.132183518002, 396249.024498653),
(1, 'ttc', 't:5', 'migration', 0.99, 25849.444251346955, 500974.6875, 641893.2384599124, 5475.267894256928, 475125.243248653),
(1, 'ttc', 'vasicek_granular', 'default', 0.99, 23625, 385714.352439386, NULL, NULL, 362089.352439386),
(1, 'ttc', 'vasicek_limit', 'default', 0.99, 23625, 201386.62143331952, 270996.0648601202, NULL, 177761.62143331952),
(2, 'ttc', 'basel_irb', 'default', 0.999, 14400, 151300.82479251624, NULL, NULL, 136900.82479251624),
(2, 'ttc', 'normal', 'default', 0.99, 14400, 180000, 244099.4533146736, 14775.559524663135, 165600),
(2, 'ttc', 'normal', 'migration', 0.99, 17501.404710836807, 232954.515625, 291421.3343162371, 15312.177410876542, 215453.1109141632),
(2, 'ttc', 't:5', 'migration', 0.99, 17501.404710836807, 251870.453125, 335140.45517467323, 3930.3649115417597, 234369.0484141632),
(2, 'ttc', 'vasicek_granular', 'default', 0.99, 14400, 188536.37240059304, NULL, NULL, 174136.37240059304),
(2, 'ttc', 'vasicek_limit', 'default', 0.99, 14400, 49649.89521154349, 61447.318171955725, NULL, 35249.89521154349),
(3, 'ttc', 'basel_irb', 'default', 0.999, 25200, 255005.82486185833, NULL, NULL, 229805.82486185833),
(3, 'ttc', 'normal', 'default', 0.99, 25200, 360000, 474436.6019279264, 5051.420172645573, 334800),
(3, 'ttc', 'normal', 'migration', 0.99, 19869.698636643865, 394231.1875, 483231.469869995, 4107.994862998158, 374361.4888633561),
(3, 'ttc', 't:5', 'migration', 0.99, 19869.698636643865, 441529.3125, 577064.371158174, 4484.315959736691, 421659.6138633561),
(3, 'ttc', 'vasicek_granular', 'default', 0.99, 25200, 390232.84249965346, NULL, NULL, 365032.84249965346),
(3, 'ttc', 'vasicek_limit', 'default', 0.99, 25200, 210762.51661918883, 282293.69742458465, NULL, 185562.51661918883);
INSERT INTO public.run_obligor_distance VALUES
(2, 'SYN1', 'xtreme_q', 'historical', 'Energy', 12500, 63544.90195884559, 0.24330658999399413, 0.47447455652050247, 8.621375122832918, 4.4209691612934545, 3.307740197490739e-18, 4.9129598877512395e-06, 0),
(2, 'SYN1', 'xtreme_q', 'monte_carlo', 'Energy', 12500, 63544.90195884559, 0.21454472879595637, 0.4244849883719121, 9.777156465076782, 4.941605568293234, 7.055976809057272e-23, 3.874092188968549e-07, 0),
(2, 'SYN1', 'xtreme_s', 'historical', 'Energy', 12500, 63544.90195884559, 0.277837003014413, 0.48942697741480895, 7.549884858521574, 4.28590469874671, 2.1782160515373604e-14, 9.09985007892695e-06, 0),
(2, 'SYN1', 'xtreme_s', 'monte_carlo', 'Energy', 12500, 63544.90195884559, 0.24710320082969847, 0.46614561882822636, 8.488912224334983, 4.499961594551647, 1.0429009150645417e-17, 3.3982870405217953e-06, 0),
(2, 'SYN2', 'xtreme_q', 'historical', 'Energy', 22500, 62668.82207718546, 0.24352205415824343, 0.4474166392475591, -1.6169131119208822, -0.8800611507711582, 0.947051481155671, 0.8105869083183757, 1),
(2, 'SYN2', 'xtreme_q', 'monte_carlo', 'Energy', 22500, 62668.82207718546, 0.22943348563228233, 0.41439533363095493, -1.7162011086797002, -0.9501892768923736, 0.9569373798142772, 0.8289919568767974, 1),
(2, 'SYN2', 'xtreme_s', 'historical', 'Energy', 22500, 62668.82207718546, 0.2189204704025286, 0.4128883439142171, -1.7986166468872298, -0.9536573463846161, 0.9639603288860035, 0.8298714412533226, 1),
(2, 'SYN2', 'xtreme_s', 'monte_carlo', 'Energy', 22500, 62668.82207718546, 0.195255011306375, 0.3760550468758826, -2.016614066783315, -1.0470647999050255, 0.9781320980529392, 0.852465153668629, 1),
(2, 'SYN3', 'xtreme_q', 'historical', 'Retail', 32500, 90836.50556561694, 0.317408086630167, 0.5612553736460454, 5.9114448664145645, 3.3431134780576386, 1.6955988780902935e-09, 0.0004142200740318103, 0),
(2, 'SYN3', 'xtreme_q', 'monte_carlo', 'Retail', 32500, 90836.50556561694, 0.31376377097510283, 0.49301427175481216, 5.980105346251904, 3.805854133978335, 1.1149667943803658e-09, 7.06578269550319e-05, 0),
(2, 'SYN3', 'xtreme_s', 'historical', 'Retail', 32500, 90836.50556561694, 0.34542597774803974, 0.5819687715770911, 5.431960897964103, 3.2241255818308434, 2.786906900654876e-08, 0.0006317898690433361, 0),
(2, 'SYN3', 'xtreme_s', 'monte_carlo', 'Retail', 32500, 90836.50556561694, 0.2961157013411656, 0.4802775076933891, 6.336511018396052, 3.9067838368692307, 1.1751319077185974e-10, 4.6766378970378576e-05, 0),
(2, 'SYN4', 'xtreme_q', 'historical', 'Retail', 42500, 40880.01592916439, 2.6733421830101993, 8.848167342502666, -2.906695411663801, -0.8782147936823668, 0.9981736566304704, 0.8100864173852289, 1),
(2, 'SYN4', 'xtreme_q', 'monte_carlo', 'Retail', 42500, 40880.01592916439, 1.715882286254465, 5.399940457022273, -4.5286273536427535, -1.439014285251587, 0.9999970315952641, 0.9249267623053855, 1),
(2, 'SYN4', 'xtreme_s', 'historical', 'Retail', 42500, 40880.01592916439, 1.9471768692315405, 8.233791061484414, -3.9906962638836827, -0.9437440662675898, 0.9999670601968776, 0.8273497751717283, 1),
(2, 'SYN4', 'xtreme_s', 'monte_carlo', 'Retail', 42500, 40880.01592916439, 1.2513994151202905, 5.368835294155089, -6.209521407212811, -1.4473514331167274, 0.9999999997342689, 0.9261007396169251, 1);
INSERT INTO public.run_obligor_market VALUES
(2, 'SYN1', 'Energy', 51290, 0.035905703962771617, 0.035648407158248886, 0.9, 0.28341038715015027, 7.4014132060876285, 'other_liabilities', '2019-06-30', 22),
(2, 'SYN2', 'Energy', 40610, 0.03423882805323502, 0.04823232000820402, 0.8333333333333334, 0.24147699973908, -1.6306066533700059, 'other_liabilities', '2019-06-30', 22),
(2, 'SYN3', 'Retail', 58980, 0.05820161454322382, 0.05396879509297568, 0.7666666666666666, 0.29547302851850576, 6.3502933370138495, 'other_liabilities', '2019-06-30', 22),
(2, 'SYN4', 'Retail', 27250, 0.24641367860529612, 0.6330243904346547, 0.7, 1.1487005113719346, -6.764680071294071, 'other_liabilities', '2019-06-30', 22);
INSERT INTO public.run_portfolio_distance VALUES
(1, 'xtreme_q', 'historical', 'default_point', 4, 2.9225853262128942, 1.7319641902530203, 0.004378072745766588, 0.06297241370076859, 0.74089100556325, 3.9446899803987328, 2.3376774414157224, 0.2419590705321893, 0.42754102015478657),
(1, 'xtreme_q', 'historical', 'exposure', 4, 2.9069883998685953, 1.7202722499011838, 0.004513608646163181, 0.06441825533827213, 0.7449967674758655, 3.9020147828530924, 2.3091002874142172, 0.2406747767808623, 0.4259801421285725),
(1, 'xtreme_q', 'monte_carlo', 'default_point', 4, 3.205834144461057, 1.8155031585477555, 0.0015012921303227222, 0.053309285280301585, 0.74089100556325, 4.326998330913567, 2.450432175468981, 0.2200375438348586, 0.4021792249813452),
(1, 'xtreme_q', 'monte_carlo', 'exposure', 4, 3.187885818945845, 1.8016519798743726, 0.0015412594628701657, 0.05469082942868145, 0.7449967674758655, 4.279059934376316, 2.4183352982571673, 0.21890137139144897, 0.4011275668824978),
(1, 'xtreme_s', 'historical', 'default_point', 4, 2.9288689385422626, 1.7386449206555508, 0.0034061596308469777, 0.062071303855692705, 0.74089100556325, 3.9531711365771525, 2.3466945982611502, 0.24122959001042998, 0.4252506534141846),
(1, 'xtreme_s', 'historical', 'exposure', 4, 2.913564773680098, 1.7267820556457956, 0.003487533126060601, 0.0635129175940324, 0.7449967674758655, 3.9108421685527435, 2.3178383196162464, 0.2398977898570957, 0.4237357629115496),
(1, 'xtreme_s', 'monte_carlo', 'default_point', 4, 3.250547454059096, 1.8546414401359377, 0.0012806317907754843, 0.055269167705285234, 0.74089100556325, 4.387349056273023, 2.5032581394694855, 0.21704982636006795, 0.40142269037238426),
(1, 'xtreme_s', 'monte_carlo', 'exposure', 4, 3.2330755251211905, 1.841189596835785, 0.0013137738028567738, 0.05670277128825147, 0.7449967674758655, 4.339717521292369, 2.471406155323259, 0.21588142904580515, 0.4002550602543228),
(2, 'xtreme_q', 'historical', 'default_point', 4, 1.272491337999577, 0.03634729581009144, 0.5793730798900414, 0.5794960208836566, 0.8345988904818178, 1.5246741309049212, 0.04355061601999971, 1.2041216744263572, 3.729870163994874),
(2, 'xtreme_q', 'historical', 'exposure', 4, 1.1495101851579643, -0.041029827503059835, 0.5886797593920021, 0.5888045162015207, 0.8393942327038894, 1.3694520886271966, -0.041029827503059835, 1.237594369024178, 3.844574332596442),
(2, 'xtreme_q', 'monte_carlo', 'default_point', 4, 0.7771517462866939, -0.4147350774286269, 0.5820996811350581, 0.5821206010055567, 0.8345988904818178, 0.9311679600221379, -0.4147350774286269, 0.8269671114471037, 2.365003551062031),
(2, 'xtreme_q', 'monte_carlo', 'exposure', 4, 0.6170560871902078, -0.5187743661702175, 0.5913862889354511, 0.5914075246899695, 0.8393942327038894, 0.7351207134251122, -0.5187743661702175, 0.847823215800369, 2.433208029898735),
(2, 'xtreme_s', 'historical', 'default_point', 4, 0.5530802195030349, -0.47014159660166266, 0.5835246214913399, 0.583712312519748, 0.8345988904818178, 0.6626898571405231, -0.47014159660166266, 0.9307275849171711, 3.4932539104099822),
(2, 'xtreme_s', 'historical', 'exposure', 4, 0.4285749203104694, -0.5601736905069952, 0.5927788982166746, 0.5929693368016726, 0.8393942327038894, 0.5105764414534124, -0.5601736905069952, 0.9540663353989751, 3.5996274225912175),
(2, 'xtreme_s', 'monte_carlo', 'default_point', 4, 0.02517758720809038, -1.145986197082031, 0.586436110897425, 0.5864503143709282, 0.8345988904818178, 0.030167290533486383, -1.145986197082031, 0.6390023927360444, 2.3461143435607874),
(2, 'xtreme_s', 'monte_carlo', 'exposure', 4, -0.1372868482894738, -1.2651000657258538, 0.5956264195395494, 0.5956407892466906, 0.8393942327038894, -0.1372868482894738, -1.2651000657258538, 0.6531557987947108, 2.413442941228052),
(3, 'xtreme_q', 'historical', 'default_point', 4, 2.9225853262128942, 1.7319641902530203, 0.004378072745766588, 0.06297241370076859, 0.74089100556325, 3.9446899803987328, 2.3376774414157224, 0.2419590705321893, 0.42754102015478657),
(3, 'xtreme_q', 'historical', 'exposure', 4, 2.9069883998685953, 1.7202722499011838, 0.004513608646163181, 0.06441825533827213, 0.7449967674758655, 3.9020147828530924, 2.3091002874142172, 0.2406747767808623, 0.4259801421285725),
(3, 'xtreme_q', 'monte_carlo', 'default_point', 4, 3.205834144461057, 1.8155031585477555, 0.0015012921303227222, 0.053309285280301585, 0.74089100556325, 4.326998330913567, 2.450432175468981, 0.2200375438348586, 0.4021792249813452),
(3, 'xtreme_q', 'monte_carlo', 'exposure', 4, 3.187885818945845, 1.8016519798743726, 0.0015412594628701657, 0.05469082942868145, 0.7449967674758655, 4.279059934376316, 2.4183352982571673, 0.21890137139144897, 0.4011275668824978),
(3, 'xtreme_s', 'historical', 'default_point', 4, 2.9288689385422626, 1.7386449206555508, 0.0034061596308469777, 0.062071303855692705, 0.74089100556325, 3.9531711365771525, 2.3466945982611502, 0.24122959001042998, 0.4252506534141846),
(3, 'xtreme_s', 'historical', 'exposure', 4, 2.913564773680098, 1.7267820556457956, 0.003487533126060601, 0.0635129175940324, 0.7449967674758655, 3.9108421685527435, 2.3178383196162464, 0.2398977898570957, 0.4237357629115496),
(3, 'xtreme_s', 'monte_carlo', 'default_point', 4, 3.250547454059096, 1.8546414401359377, 0.0012806317907754843, 0.055269167705285234, 0.74089100556325, 4.387349056273023, 2.5032581394694855, 0.21704982636006795, 0.40142269037238426),
(3, 'xtreme_s', 'monte_carlo', 'exposure', 4, 3.2330755251211905, 1.841189596835785, 0.0013137738028567738, 0.05670277128825147, 0.7449967674758655, 4.339717521292369, 2.471406155323259, 0.21588142904580515, 0.4002550602543228);
INSERT INTO public.run_portfolio_risk VALUES
(1, 'xtreme_i', 'ttc', 'copula', 0.99, 2100000, 26183.087555968385, 93536.71826769746, 422098.46875, 546411.7812728789, 217598.94568681507, 0.5779223815888462, 29510.92155612245, 4443.1699158899155, 395915.3811940316, 668283.6596695124, 891878.6730656902, 2048),
(1, 'xtreme_i', 'ttc', 'historical', 0.99, 2100000, 26183.087555968385, 93536.71826769746, 386216.0841731146, 515436.64682642365, 217598.94568681507, 0.5779223815888462, NULL, NULL, NULL, 668283.6596695124, 891878.6730656902, NULL),
(1, 'xtreme_i', 'ttc', 'monte_carlo', 0.99, 2100000, 20230.206823073422, 86839.37922616019, 443126.4551616348, 613857.5681271951, 202018.60524580412, 0.5779223815888462, NULL, NULL, NULL, 766757.733007977, 1062179.9530233706, 200),
(1, 'xtreme_t', 'ttc', 'copula', 0.99, 2100000, 25849.444251346955, 93078.85715754503, 422098.46875, 542625.1114464717, 216533.80146660598, 0.577334916065074, 29510.92155612245, 3518.132183518002, 396249.024498653, 668283.6596695124, 889850.3246810577, 2048),
(1, 'xtreme_t', 'ttc', 'historical', 0.99, 2100000, 25849.444251346955, 93078.85715754505, 385823.49056295847, 513741.66251021734, 216533.801466606, 0.577334916065074, NULL, NULL, NULL, 668283.6596695124, 889850.3246810577, NULL),
(1, 'xtreme_t', 'ttc', 'monte_carlo', 0.99, 2100000, 18710.07393430827, 82281.47776768051, 442676.01142840687, 527954.7927265794, 191415.34087778226, 0.577334916065074, NULL, NULL, NULL, 766757.733007977, 914468.8430156738, 200),
(2, 'xtreme_i', 'pit', 'copula', 0.99, 1500000, 52422.42876810522, 84314.51887567584, 333668.5, 404750.98224065796, 196144.90173720484, 0.5032037721066807, 25692.33099489796, 14052.147496990121, 281246.0712318948, 805797.3107589779, 805797.3107589779, 2048),
(2, 'xtreme_i', 'pit', 'historical', 0.99, 1500000, 52422.42876810523, 84314.51887567584, 405480.2463273368, 405480.2463273368, 196144.90173720484, 0.5032037721066807, NULL, NULL, NULL, 805797.3107589779, 805797.3107589779, NULL),
(2, 'xtreme_i', 'pit', 'monte_carlo', 0.99, 1500000, 53425.75298171516, 85620.65047654773, 405480.2463273368, 405480.2463273368, 199183.4182101107, 0.5032037721066807, NULL, NULL, NULL, 805797.3107589779, 805797.3107589779, 200),
(2, 'xtreme_i', 'ttc', 'copula', 0.99, 1500000, 29817.272682568244, 65322.95114159563, 283311.5, 336650.6978732371, 151963.9085143247, 0.5073381391149183, 16084.98086734694, 22140.880494225818, 253494.22731743177, 402941.4115127005, 714785.4138611096, 2048),
(2, 'xtreme_i', 'ttc', 'historical', 0.99, 1500000, 29817.272682568244, 65322.95114159563, 204427.545889192, 362637.9017347821, 151963.9085143247, 0.5073381391149183, NULL, NULL, NULL, 402941.4115127005, 714785.4138611096, NULL),
(2, 'xtreme_i', 'ttc', 'monte_carlo', 0.99, 1500000, 33842.31247540343, 74396.71330027452, 408811.7081442654, 408811.70814426546, 173072.6358217196, 0.5073381391149183, NULL, NULL, NULL, 805797.3107589779, 805797.310758978, 200),
(2, 'xtreme_t', 'pit', 'copula', 0.99, 1500000, 33538.06622577339, 69399.95317800275, 283311.5, 348306.16749155725, 161448.43353418057, 0.5007317965338758, 9650.988520408164, 22207.195083491104, 249773.4337742266, 805797.3107589779, 805797.3107589779, 2048),
(2, 'xtreme_t', 'pit', 'historical', 0.99, 1500000, 33538.0662257734, 69399.95317800276, 403488.3350585088, 403488.3350585088, 161448.4335341806, 0.5007317965338758, NULL, NULL, NULL, 805797.3107589779, 805797.3107589779, NULL),
(2, 'xtreme_t', 'pit', 'monte_carlo', 0.99, 1500000, 36833.060280119615, 76411.76749838002, 403488.3350585088, 403488.3350585088, 177760.3528715594, 0.5007317965338758, NULL, NULL, NULL, 805797.3107589779, 805797.3107589779, 200),
(2, 'xtreme_t', 'ttc', 'copula', 0.99, 1500000, 17501.404710836807, 52878.94100502351, 232954.515625, 291421.3343162371, 123014.81198856748, 0.5046977927491506, 12824.354272959185, 15312.177410876542, 215453.1109141632, 402941.4115127005, 604369.361135839, 2048),
(2, 'xtreme_t', 'ttc', 'historical', 0.99, 1500000, 17501.404710836807, 52878.94100502351, 203363.64099768712, 305023.88257047225, 123014.81198856748, 0.5046977927491506, NULL, NULL, NULL, 402941.4115127005, 604369.361135839, NULL),
(2, 'xtreme_t', 'ttc', 'monte_carlo', 0.99, 1500000, 21027.248951905967, 61648.292677301084, 406684.12414325756, 406684.12414325756, 143415.37460808692, 0.5046977927491506, NULL, NULL, NULL, 805797.3107589779, 805797.3107589779, 200),
(3, 'xtreme_i', 'ttc', 'copula', 0.99, 2100000, 20232.452973766696, 90738.82993595756, 394231.1875, 484469.42712662875, 211090.08411446828, 0.5692744383927488, 16095.966198979591, 3935.096118195045, 373998.7345262333, 638628.9378664064, 798178.018751582, 2048),
(3, 'xtreme_i', 'ttc', 'historical', 0.99, 2100000, 20232.4529737667, 90738.82993595758, 363555.12994525617, 454382.3433622438, 211090.0841144683, 0.5692744383927488, NULL, NULL, NULL, 638628.9378664064, 798178.018751582, NULL),
(3, 'xtreme_i', 'ttc', 'monte_carlo', 0.99, 2100000, 15060.094277599763, 87909.87861727648, 408440.2761203688, 543095.7146457065, 204508.95922848952, 0.5692744383927488, NULL, NULL, NULL, 717475.1729122628, 954013.878049832, 200),
(3, 'xtreme_t', 'ttc', 'copula', 0.99, 2100000, 19869.698636643865, 90396.64765910334, 394231.1875, 483231.469869995, 210294.049102174, 0.5688408033375214, 16104.113520408164, 4107.994862998158, 374361.4888633561, 638628.9378664064, 796321.4079581192, 2048),
(3, 'xtreme_t', 'ttc', 'historical', 0.99, 2100000, 19869.69863664386, 90396.64765910334, 363278.1980505147, 452980.1094177626, 210294.049102174, 0.5688408033375214, NULL, NULL, NULL, 638628.9378664064, 796321.4079581192, NULL),
(3, 'xtreme_t', 'ttc', 'monte_carlo', 0.99, 2100000, 13798.570495619202, 85059.4634407423, 408129.1537341387, 475405.5872595747, 197877.90194242547, 0.5688408033375214, NULL, NULL, NULL, 717475.1729122628, 835744.5254810475, 200);
INSERT INTO public.run_quantile_distance VALUES
(2, 'SYN1', 0.5, 0.24330658999399413, 0.8584956692680807, 8.62137512283292, 0.13150216020128608),
(2, 'SYN1', 0.95, 0.47447455652050247, 1.674160786030495, 4.4209691612934545, 0.42126326300892664),
(2, 'SYN2', 0.5, 0.24352205415824343, 1.0084689408157843, -1.6169131119208824, 0.004867778942595435),
(2, 'SYN2', 0.95, 0.4474166392475591, 1.8528333536154598, -0.8800611507711582, 0.1882138828199021),
(2, 'SYN3', 0.5, 0.317408086630167, 1.0742370910185715, 5.9114448664145645, -0.0523056102271696),
(2, 'SYN3', 0.95, 0.5612553736460454, 1.8995147423782317, 3.3431134780576386, 0.8027832788969126),
(2, 'SYN4', 0.5, 2.6733421830101993, 2.327275174464169, -2.9066954116638004, 2.5633573913116776),
(2, 'SYN4', 0.95, 8.848167342502666, 7.702762604270959, -0.8782147936823669, 2.35883274746692);
INSERT INTO public.run_ratings VALUES
(2, 'SYN1', 'B', 1),
(2, 'SYN2', 'B', 1),
(2, 'SYN3', 'A', 0),
(2, 'SYN4', 'B', 1),
(2, 'SYN5', 'A', 0),
(2, 'SYN6', 'D', 2);
INSERT INTO public.run_revaluations VALUES
(2, 'L1', 'A', 111662.29986481066),
(2, 'L1', 'B', 105356.98740578468),
(2, 'L1', 'D', 55000.00000000001),
(2, 'L2', 'A', 223324.59972962132),
(2, 'L2', 'B', 210713.97481156935),
(2, 'L2', 'D', 110000.00000000001),
(2, 'L3', 'A', 334986.899594432),
(2, 'L3', 'B', 316070.96221735404),
(2, 'L3', 'D', 165000),
(2, 'L4', 'A', 446649.19945924263),
(2, 'L4', 'B', 421427.9496231387),
(2, 'L4', 'D', 220000.00000000003),
(2, 'L5', 'A', 558311.4993240533),
(2, 'L5', 'B', 526784.9370289234),
(2, 'L5', 'D', 275000);
INSERT INTO public.run_risk_contributions VALUES
(2, 'xtreme_i', 'pit', 0.99, 'L1', 4962.1552192658855, 3573.24768946195, 16232.11569251501),
(2, 'xtreme_i', 'pit', 0.99, 'L2', 9924.310438531771, 11870.942666319599, 30254.981457880174),
(2, 'xtreme_i', 'pit', 0.99, 'L3', 6029.793429421401, 5741.031371393826, 85844.27132492948),
(2, 'xtreme_i', 'pit', 0.99, 'L4', 21456.51396518384, 47181.98778351763, 160316.76843067948),
(2, 'xtreme_i', 'pit', 0.99, 'L5', 10049.65571570233, 15947.309364982848, 112102.84533465382),
(2, 'xtreme_i', 'ttc', 0.99, 'L1', 2769.206745986041, 2788.705965135886, 9935.425614581198),
(2, 'xtreme_i', 'ttc', 0.99, 'L2', 5538.413491972082, 9497.129615107402, 12899.10976081652),
(2, 'xtreme_i', 'ttc', 0.99, 'L3', 3512.2166431879596, 3871.3259519865132, 53110.7284892726),
(2, 'xtreme_i', 'ttc', 0.99, 'L4', 12143.741396108895, 38412.1064094033, 91899.55177247885),
(2, 'xtreme_i', 'ttc', 0.99, 'L5', 5853.694405313265, 10753.683199962534, 168805.8822360879),
(2, 'xtreme_t', 'pit', 0.99, 'L1', 3265.1516173552154, 3008.854734047435, 10003.64409103775),
(2, 'xtreme_t', 'pit', 0.99, 'L2', 6530.303234710431, 10183.013560140287, 21415.87936493532),
(2, 'xtreme_t', 'pit', 0.99, 'L3', 4005.7518391075837, 4750.386479467007, 58376.28604047076),
(2, 'xtreme_t', 'pit', 0.99, 'L4', 13060.606469420862, 38262.18040582855, 109399.50266482515),
(2, 'xtreme_t', 'pit', 0.99, 'L5', 6676.253065179304, 13195.51799851946, 149110.85533028826),
(2, 'xtreme_t', 'ttc', 0.99, 'L1', 1635.9607486898276, 2333.070041488079, 6734.826932127512),
(2, 'xtreme_t', 'ttc', 0.99, 'L2', 3271.921497379655, 8071.201080550425, 8988.943378734324),
(2, 'xtreme_t', 'ttc', 0.99, 'L3', 2268.629801253005, 3142.4040903491887, 22209.196339033766),
(2, 'xtreme_t', 'ttc', 0.99, 'L4', 6543.84299475931, 30603.365541665848, 93096.54951292054),
(2, 'xtreme_t', 'ttc', 0.99, 'L5', 3781.0496687550067, 8728.900250969966, 160391.81815342093);
INSERT INTO public.run_sector_distance VALUES
(1, 'Energy', 'xtreme_q', 'historical', 'default_point', 2, 3.231535497943222, 2.1899412196608896, 0.000816351016894165, 0.016904462737421837, 0.8102334793848097, 3.9884003563970807, 2.70285204867572, 0.2687028736524592, 0.4159943856516781),
(1, 'Energy', 'xtreme_q', 'historical', 'exposure', 2, 3.218968619778181, 2.2021772880495094, 0.0008399966734410753, 0.01636487322811202, 0.8160764518016185, 3.944444926295565, 2.6984938521236006, 0.2670371206986414, 0.40909263163364745),
(1, 'Energy', 'xtreme_q', 'monte_carlo', 'default_point', 2, 3.48562189394206, 2.288958576193846, 0.0006365289711893737, 0.011556770423690495, 0.8102334793848097, 4.301996872048051, 2.8250604726082114, 0.24954186961787161, 0.38853798162394143),
(1, 'Energy', 'xtreme_q', 'monte_carlo', 'exposure', 2, 3.4596152745899214, 2.2950031152131767, 0.0006595825056820035, 0.01136399192960426, 0.8160764518016185, 4.239327414670857, 2.812240336241283, 0.24887800608100202, 0.3834128664442475),
(1, 'Energy', 'xtreme_s', 'historical', 'default_point', 2, 3.1183594148649423, 2.1979756087191324, 0.0019374123150404223, 0.01636039217176899, 0.8102334793848097, 3.8487170602140948, 2.7127681892236803, 0.27914606827138355, 0.4134773494228555),
(1, 'Energy', 'xtreme_s', 'historical', 'exposure', 2, 3.093873068236235, 2.209706542569281, 0.002006258152342304, 0.01585634697304854, 0.8160764518016185, 3.7911559160983246, 2.707720015313519, 0.27850846458930856, 0.40673938441189716),
(1, 'Energy', 'xtreme_s', 'monte_carlo', 'default_point', 2, 3.5094218533525114, 2.3699931796182505, 0.0005968723884031708, 0.010976465813897125, 0.8102334793848097, 4.3313710709870055, 2.9250743642656287, 0.24786937377589183, 0.38354568006339407),
(1, 'Energy', 'xtreme_s', 'monte_carlo', 'exposure', 2, 3.483084919093762, 2.382693721338568, 0.0006185274019976834, 0.010593105662220006, 0.8160764518016185, 4.268086539446517, 2.919694246878945, 0.24722036080460327, 0.37728566150680265),
(1, 'Retail', 'xtreme_q', 'historical', 'default_point', 2, 2.7784085794054083, 1.518241576529348, 0.006040209552573717, 0.08447079081699707, 0.8266477413845642, 3.3610550665169807, 1.8366245989935488, 0.2294786290760633, 0.43292944958957047),
(1, 'Retail', 'xtreme_q', 'historical', 'exposure', 2, 2.7732825913359154, 1.513741519266187, 0.0060880137773297975, 0.08501256195691217, 0.8268442777042143, 3.354056702231901, 1.8307455951309073, 0.22937662938752834, 0.4332176466263975),
(1, 'Retail', 'xtreme_q', 'monte_carlo', 'default_point', 2, 3.075266528036589, 1.5945572969795798, 0.001904848271251618, 0.07279379221338676, 0.8266477413845642, 3.7201656450252694, 1.9289441162796053, 0.20626885846945253, 0.4085451385481336),
(1, 'Retail', 'xtreme_q', 'monte_carlo', 'exposure', 2, 3.071430337955526, 1.5902157790148852, 0.0019191210159508066, 0.0732594740711431, 0.8268442777042143, 3.714641826491861, 1.923234908791073, 0.20605424223878335, 0.4087195813560336),
(1, 'Retail', 'xtreme_s', 'historical', 'default_point', 2, 2.840440049591679, 1.5242905995592126, 0.004091575044890036, 0.08340306264152378, 0.8266477413845642, 3.4360948532130324, 1.8439421330858008, 0.2235352334886517, 0.4307448619434715),
(1, 'Retail', 'xtreme_s', 'historical', 'exposure', 2, 2.836289790298896, 1.519814418392873, 0.004122365257654155, 0.08393716214588261, 0.8268442777042143, 3.4302587159144826, 1.8380902660567893, 0.22335035782900448, 0.4310199251256862),
(1, 'Retail', 'xtreme_s', 'monte_carlo', 'default_point', 2, 3.1297394010555024, 1.6141439617108584, 0.0015997195118825638, 0.07593909525459967, 0.8266477413845642, 3.786061758075401, 1.9526382047657995, 0.20266737089935014, 0.40976529518324634),
(1, 'Retail', 'xtreme_s', 'monte_carlo', 'exposure', 2, 3.125928641990088, 1.6091164006203065, 0.0016117365460820978, 0.07646405655655067, 0.8268442777042143, 3.7805530331169823, 1.9460936527106656, 0.2024504582920345, 0.41009908828897423),
(2, 'Energy', 'xtreme_q', 'historical', 'default_point', 2, 2.0396184004911895, 0.5394734142270952, 0.6088188093143599, 0.6088205639428913, 0.8194776175694499, 2.4889250868628316, 0.658313787540848, 0.24344510267101155, 0.4570801811307532),
(2, 'Energy', 'xtreme_q', 'historical', 'exposure', 2, 1.7958496329970508, 0.39571431248389666, 0.6313676541037806, 0.6313692917570766, 0.8236120663245132, 2.1804557101880344, 0.4804620144163604, 0.2434502327701603, 0.45643594500520684),
(2, 'Energy', 'xtreme_q', 'monte_carlo', 'default_point', 2, 2.388569453376186, 0.6615869902392046, 0.6151740298806068, 0.6151741682410421, 0.8194776175694499, 2.9147464215808885, 0.8073277122582738, 0.22411607247645166, 0.41799878175272537),
(2, 'Energy', 'xtreme_q', 'monte_carlo', 'exposure', 2, 2.1149180825724603, 0.5030677836446111, 0.637958253209518, 0.6379583823459244, 0.8236120663245132, 2.5678570883627105, 0.6108067186164757, 0.22447056668684032, 0.41775855187794064),
(2, 'Energy', 'xtreme_s', 'historical', 'default_point', 2, 1.5401338907587716, 0.3744266908391771, 0.6196887828552957, 0.6196920328017447, 0.8194776175694499, 1.8794093429016037, 0.45690899032693205, 0.23996208919248732, 0.4402235701644285),
(2, 'Energy', 'xtreme_s', 'historical', 'exposure', 2, 1.3175505215823713, 0.22955713499074992, 0.6426402192573428, 0.6426432525406952, 0.8236120663245132, 1.5997222180851831, 0.27871997555254563, 0.23855931460649005, 0.4384012217477477),
(2, 'Energy', 'xtreme_s', 'monte_carlo', 'default_point', 2, 1.7353596086160772, 0.3107343836934571, 0.6287992058911752, 0.6288004195651182, 0.8194776175694499, 2.117641252683765, 0.3791859314170013, 0.2137722218504191, 0.4082302511445768),
(2, 'Energy', 'xtreme_s', 'monte_carlo', 'exposure', 2, 1.4852280302561176, 0.1555778203283389, 0.6520880653686261, 0.6520891981309729, 0.8236120663245132, 1.8033101881133922, 0.1888969658040917, 0.2125377411474828, 0.4060852375266638),
(2, 'Retail', 'xtreme_q', 'historical', 'default_point', 2, 0.9144987088368244, -0.19844489278451038, 0.565631739492026, 0.5658112341226804, 0.883635770984093, 1.0349272164687944, -0.19844489278451038, 1.6524374079121853, 5.257172155998131),
(2, 'Retail', 'xtreme_q', 'historical', 'exposure', 2, 0.8725075646554985, -0.22820588749746973, 0.5703849473726683, 0.5705624695348538, 0.8854582173433693, 0.9853740668569021, -0.22820588749746973, 1.663656141704471, 5.296633641564115),
(2, 'Retail', 'xtreme_q', 'monte_carlo', 'default_point', 2, 0.02515681631159783, -0.9170187090069486, 0.5666649850538019, 0.5666956029623301, 0.883635770984093, 0.028469667183777577, -0.9170187090069486, 1.1082975963000747, 3.2736057767397067),
(2, 'Retail', 'xtreme_q', 'monte_carlo', 'exposure', 2, -0.024884767973614608, -0.9567067160908582, 0.5714268756751366, 0.5714571571231316, 0.8854582173433693, -0.024884767973614608, -0.9567067160908582, 1.1149743511347383, 3.296972091907647),
(2, 'Retail', 'xtreme_s', 'historical', 'default_point', 2, 0.09245517291702487, -0.8642734640740546, 0.5666480128548272, 0.5669217763881494, 0.883635770984093, 0.10463040989621643, -0.8642734640740546, 1.253084816255357, 4.918001402524574),
(2, 'Retail', 'xtreme_s', 'historical', 'exposure', 2, 0.04758537690822573, -0.898629758577457, 0.5714097606278168, 0.5716805157706629, 0.8854582173433693, 0.05374096256172948, -0.898629758577457, 1.2607122014528973, 4.954438651524133),
(2, 'Retail', 'xtreme_s', 'monte_carlo', 'default_point', 2, -0.7729073561156365, -1.8257891347772592, 0.566666666567008, 0.5666869319469728, 0.883635770984093, -0.7729073561156365, -1.8257891347772592, 0.8374431391493363, 3.250460253355019),
(2, 'Retail', 'xtreme_s', 'monte_carlo', 'exposure', 2, -0.832650367666155, -1.8739620168919355, 0.5714285713270879, 0.5714486140105696, 0.8854582173433693, -0.832650367666155, -1.8739620168919355, 0.8419921092149512, 3.273739099957218),
(3, 'Energy', 'xtreme_q', 'historical', 'default_point', 2, 3.231535497943222, 2.1899412196608896, 0.000816351016894165, 0.016904462737421837, 0.8102334793848097, 3.9884003563970807, 2.70285204867572, 0.2687028736524592, 0.4159943856516781),
(3, 'Energy', 'xtreme_q', 'historical', 'exposure', 2, 3.218968619778181, 2.2021772880495094, 0.0008399966734410753, 0.01636487322811202, 0.8160764518016185, 3.944444926295565, 2.6984938521236006, 0.2670371206986414, 0.40909263163364745),
(3, 'Energy', 'xtreme_q', 'monte_carlo', 'default_point', 2, 3.48562189394206, 2.288958576193846, 0.0006365289711893737, 0.011556770423690495, 0.8102334793848097, 4.301996872048051, 2.8250604726082114, 0.24954186961787161, 0.38853798162394143),
(3, 'Energy', 'xtreme_q', 'monte_carlo', 'exposure', 2, 3.4596152745899214, 2.2950031152131767, 0.0006595825056820035, 0.01136399192960426, 0.8160764518016185, 4.239327414670857, 2.812240336241283, 0.24887800608100202, 0.3834128664442475),
(3, 'Energy', 'xtreme_s', 'historical', 'default_point', 2, 3.1183594148649423, 2.1979756087191324, 0.0019374123150404223, 0.01636039217176899, 0.8102334793848097, 3.8487170602140948, 2.7127681892236803, 0.27914606827138355, 0.4134773494228555),
(3, 'Energy', 'xtreme_s', 'historical', 'exposure', 2, 3.093873068236235, 2.209706542569281, 0.002006258152342304, 0.01585634697304854, 0.8160764518016185, 3.7911559160983246, 2.707720015313519, 0.27850846458930856, 0.40673938441189716),
(3, 'Energy', 'xtreme_s', 'monte_carlo', 'default_point', 2, 3.5094218533525114, 2.3699931796182505, 0.0005968723884031708, 0.010976465813897125, 0.8102334793848097, 4.3313710709870055, 2.9250743642656287, 0.24786937377589183, 0.38354568006339407),
(3, 'Energy', 'xtreme_s', 'monte_carlo', 'exposure', 2, 3.483084919093762, 2.382693721338568, 0.0006185274019976834, 0.010593105662220006, 0.8160764518016185, 4.268086539446517, 2.919694246878945, 0.24722036080460327, 0.37728566150680265),
(3, 'Retail', 'xtreme_q', 'historical', 'default_point', 2, 2.7784085794054083, 1.518241576529348, 0.006040209552573717, 0.08447079081699707, 0.8266477413845642, 3.3610550665169807, 1.8366245989935488, 0.2294786290760633, 0.43292944958957047),
(3, 'Retail', 'xtreme_q', 'historical', 'exposure', 2, 2.7732825913359154, 1.513741519266187, 0.0060880137773297975, 0.08501256195691217, 0.8268442777042143, 3.354056702231901, 1.8307455951309073, 0.22937662938752834, 0.4332176466263975),
(3, 'Retail', 'xtreme_q', 'monte_carlo', 'default_point', 2, 3.075266528036589, 1.5945572969795798, 0.001904848271251618, 0.07279379221338676, 0.8266477413845642, 3.7201656450252694, 1.9289441162796053, 0.20626885846945253, 0.4085451385481336),
(3, 'Retail', 'xtreme_q', 'monte_carlo', 'exposure', 2, 3.071430337955526, 1.5902157790148852, 0.0019191210159508066, 0.0732594740711431, 0.8268442777042143, 3.714641826491861, 1.923234908791073, 0.20605424223878335, 0.4087195813560336),
(3, 'Retail', 'xtreme_s', 'historical', 'default_point', 2, 2.840440049591679, 1.5242905995592126, 0.004091575044890036, 0.08340306264152378, 0.8266477413845642, 3.4360948532130324, 1.8439421330858008, 0.2235352334886517, 0.4307448619434715),
(3, 'Retail', 'xtreme_s', 'historical', 'exposure', 2, 2.836289790298896, 1.519814418392873, 0.004122365257654155, 0.08393716214588261, 0.8268442777042143, 3.4302587159144826, 1.8380902660567893, 0.22335035782900448, 0.4310199251256862),
(3, 'Retail', 'xtreme_s', 'monte_carlo', 'default_point', 2, 3.1297394010555024, 1.6141439617108584, 0.0015997195118825638, 0.07593909525459967, 0.8266477413845642, 3.786061758075401, 1.9526382047657995, 0.20266737089935014, 0.40976529518324634),
(3, 'Retail', 'xtreme_s', 'monte_carlo', 'exposure', 2, 3.125928641990088, 1.6091164006203065, 0.0016117365460820978, 0.07646405655655067, 0.8268442777042143, 3.7805530331169823, 1.9460936527106656, 0.2024504582920345, 0.41009908828897423);
INSERT INTO public.run_sector_factors VALUES
(1, 'Energy', 2, 0.03914069262770564, 0.039620740837359794, 0.9871894745708659, 'computed', 3.265277494637182, 0.2703437990699613),
(1, 'Retail', 2, 0.04015653173688802, 0.04806499567496493, 1.012810525429134, 'computed', 2.898543679690638, 0.36522823620862943),
(2, 'Energy', 2, 0.03507226600800332, 0.041940363583226455, 1.5, 'imported', 2.875634105817172, 0.3228262007940823),
(2, 'Retail', 2, 0.15230764657425996, 0.3434965927638152, 1.6256560746061195, 'computed', 0.7206323170402102, 0),
(3, 'Energy', 2, 0.03914069262770564, 0.039620740837359794, 0.9871894745708659, 'computed', 3.265277494637182, 0.2703437990699613),
(3, 'Retail', 2, 0.04015653173688802, 0.04806499567496493, 1.012810525429134, 'computed', 2.898543679690638, 0.36522823620862943);
INSERT INTO public.run_settings VALUES
(1, 'asset_correlation', 'null'),
(1, 'balance_sheet_days', '550'),
(1, 'bank_liability_share', '0.75'),
(1, 'benchmark_years', '7'),
(1, 'capital_ratio', '0.05'),
(1, 'confidence', '[0.99]'),
(1, 'distribution', '"normal"'),
(1, 'draws', '200'),
(1, 'drift', '"mean"'),
(1, 'factor_correlation', 'null'),
(1, 'fallback_rate', '0.0'),
(1, 'filing_lag_days', '90'),
(1, 'matrix_estimator', '"cohort"'),
(1, 'merton_estimator', '"kmv"'),
(1, 'min_returns', '20'),
(1, 'min_sector_firms', '2'),
(1, 'model_risk_laws', '["t:5"]'),
(1, 'price_days', '10'),
(1, 'quantile_levels', '[0.95]'),
(1, 'random_recovery', 'false'),
(1, 'recovery_correlation', '0.0'),
(1, 'scale', '"auto"'),
(1, 'scenarios', '2048'),
(1, 'sector_correlation', '{}'),
(1, 'seed', '0'),
(1, 'seniority', '"senior unsecured"'),
(1, 'tail_confidence', '0.95'),
(1, 'watchlist_size', '20'),
(2, 'asset_correlation', 'null'),
(2, 'balance_sheet_days', '550'),
(2, 'bank_liability_share', '0.75'),
(2, 'benchmark_years', '7'),
(2, 'capital_ratio', '0.05'),
(2, 'confidence', '[0.99]'),
(2, 'distribution', '"normal"'),
(2, 'draws', '200'),
(2, 'drift', '"mean"'),
(2, 'factor_correlation', 'null'),
(2, 'fallback_rate', '0.0'),
(2, 'filing_lag_days', '90'),
(2, 'matrix_estimator', '"cohort"'),
(2, 'merton_estimator', '"kmv"'),
(2, 'min_returns', '20'),
(2, 'min_sector_firms', '2'),
(2, 'model_risk_laws', '["t:5"]'),
(2, 'price_days', '10'),
(2, 'quantile_levels', '[0.95]'),
(2, 'random_recovery', 'false'),
(2, 'recovery_correlation', '0.0'),
(2, 'scale', '"auto"'),
(2, 'scenarios', '2048'),
(2, 'sector_correlation', '{}'),
(2, 'seed', '0'),
(2, 'seniority', '"senior unsecured"'),
(2, 'tail_confidence', '0.95'),
(2, 'watchlist_size', '20'),
(3, 'asset_correlation', 'null'),
(3, 'balance_sheet_days', '550'),
(3, 'bank_liability_share', '0.75'),
(3, 'benchmark_years', '7'),
(3, 'capital_ratio', '0.05'),
(3, 'confidence', '[0.99]'),
(3, 'distribution', '"normal"'),
(3, 'draws', '200'),
(3, 'drift', '"mean"'),
(3, 'factor_correlation', 'null'),
(3, 'fallback_rate', '0.0'),
(3, 'filing_lag_days', '90'),
(3, 'matrix_estimator', '"cohort"'),
(3, 'merton_estimator', '"kmv"'),
(3, 'min_returns', '20'),
(3, 'min_sector_firms', '2'),
(3, 'model_risk_laws', '["t:5"]'),
(3, 'price_days', '10'),
(3, 'quantile_levels', '[0.95]'),
(3, 'random_recovery', 'false'),
(3, 'recovery_correlation', '0.0'),
(3, 'scale', '"auto"'),
(3, 'scenarios', '2048'),
(3, 'sector_correlation', '{}'),
(3, 'seed', '0'),
(3, 'seniority', '"senior unsecured"'),
(3, 'stress', '{"spread_multiple": 2.0, "downgrades": {"Energy": 1}}'),
(3, 'tail_confidence', '0.95'),
(3, 'watchlist_size', '20'),
(4, 'asset_correlation', 'null'),
(4, 'balance_sheet_days', '550'),
(4, 'bank_liability_share', '0.75'),
(4, 'benchmark_years', '7'),
(4, 'capital_ratio', '0.05'),
(4, 'confidence', '[0.99]'),
(4, 'distribution', '"normal"'),
(4, 'draws', '200'),
(4, 'drift', '"mean"'),
(4, 'factor_correlation', 'null'),
(4, 'fallback_rate', '0.0'),
(4, 'filing_lag_days', '90'),
(4, 'matrix_estimator', '"cohort"'),
(4, 'merton_estimator', '"kmv"'),
(4, 'min_returns', '20'),
(4, 'min_sector_firms', '2'),
(4, 'model_risk_laws', '["t:5"]'),
(4, 'price_days', '10'),
(4, 'quantile_levels', '[0.95]'),
(4, 'random_recovery', 'false'),
(4, 'recovery_correlation', '0.0'),
(4, 'scale', '"auto"'),
(4, 'scenarios', '2048'),
(4, 'sector_correlation', '{}'),
(4, 'seed', '0'),
(4, 'seniority', '"senior unsecured"'),
(4, 'tail_confidence', '0.95'),
(4, 'watchlist_size', '20');
INSERT INTO public.run_steps VALUES
(1, 0, 'composite_ratings', 'done', 0.021552791999965848, NULL),
(1, 1, 'transition_matrices', 'done', 0.02387957800010554, NULL),
(1, 2, 'forward_curves', 'done', 0.021964031999686995, NULL),
(1, 3, 'asset_values', 'done', 0.3572614770000655, NULL),
(1, 4, 'sector_factors', 'done', 0.020070678000138287, NULL),
(1, 5, 'distance_to_default', 'done', 0.03991148599970984, NULL),
(1, 6, 'watchlist', 'done', 0.012931014000059804, NULL),
(1, 7, 'revaluation', 'done', 0.017192099999647326, NULL),
(1, 8, 'transition_risk', 'done', 0.7276362799998424, NULL),
(1, 9, 'model_risk', 'done', 0.07312320200026079, NULL),
(1, 10, 'capital_buffers', 'done', 0.0004876729999523377, NULL),
(2, 0, 'composite_ratings', 'done', 0.012691837000147643, NULL),
(2, 1, 'transition_matrices', 'done', 0.02654853300009563, NULL),
(2, 2, 'forward_curves', 'done', 0.01886149399979331, NULL),
(2, 3, 'asset_values', 'done', 0.03877492900028301, NULL),
(2, 4, 'sector_factors', 'done', 0.020570824000060384, NULL),
(2, 5, 'distance_to_default', 'done', 0.02535351599999558, NULL),
(2, 6, 'watchlist', 'done', 0.010883422000006249, NULL),
(2, 7, 'revaluation', 'done', 0.017578863999915484, NULL),
(2, 8, 'transition_risk', 'done', 0.18391855700019732, NULL),
(2, 9, 'model_risk', 'done', 0.06667076300027475, NULL),
(2, 10, 'capital_buffers', 'done', 0.0027250010002717318, NULL),
(3, 0, 'composite_ratings', 'done', 0.02630058900012955, NULL),
(3, 1, 'transition_matrices', 'done', 0.024752302000251802, NULL),
(3, 2, 'forward_curves', 'done', 0.02223113199988802, NULL),
(3, 3, 'asset_values', 'done', 0.3804151549998096, NULL),
(3, 4, 'sector_factors', 'done', 0.022027981000064756, NULL),
(3, 5, 'distance_to_default', 'done', 0.04216753799983053, NULL),
(3, 6, 'watchlist', 'done', 0.01401839900017876, NULL),
(3, 7, 'revaluation', 'done', 0.01774217000001954, NULL),
(3, 8, 'transition_risk', 'done', 0.7667245239999829, NULL),
(3, 9, 'model_risk', 'done', 0.07697591199985254, NULL),
(3, 10, 'capital_buffers', 'done', 0.0005097339999338146, NULL),
(4, 0, 'composite_ratings', 'done', 0.018373911999788106, NULL),
(4, 1, 'transition_matrices', 'done', 0.20885170500014283, NULL),
(4, 2, 'forward_curves', 'done', 0.0235199140001896, NULL),
(4, 3, 'asset_values', 'skipped', 0.014863532000163104, 'lacks balance sheets that are known and fresh on 2021-06-30'),
(4, 4, 'sector_factors', 'done', 0.01646412699983557, NULL),
(4, 5, 'distance_to_default', 'skipped', 7.004000053711934e-06, 'lacks asset values'),
(4, 6, 'watchlist', 'skipped', 5.118999979458749e-06, 'lacks distances to default'),
(4, 7, 'revaluation', 'done', 0.03049363700029062, NULL),
(4, 8, 'transition_risk', 'done', 0.9711146889999327, NULL),
(4, 9, 'model_risk', 'done', 0.0749297019997357, NULL),
(4, 10, 'capital_buffers', 'done', 0.0030935099998714577, NULL);
INSERT INTO public.run_watchlist VALUES
(1, 'SYN1', 'Energy', 'A', 100000, 3.7794907738400214, 1.8812403947651202, 3.7794907738400214, 0, 4, 4, 'low'),
(1, 'SYN2', 'Energy', 'B', 200000, 2.7510642154343423, 2.3739396164713615, 2.7510642154343423, 0, 2, 2, 'low'),
(1, 'SYN3', 'Retail', 'A', 300000, 3.334320905432834, 2.05695615835359, 3.334320905432834, 0, 3, 3, 'low'),
(1, 'SYN4', 'Retail', 'B', 400000, 2.4627664539484426, 1.1169581134223359, 2.4627664539484426, 0, 1, 1, 'low'),
(2, 'SYN1', 'Energy', 'B', 100000, 7.549884858521574, 4.28590469874671, 7.4014132060876285, -0.02005990589902873, 4, 4, 'low'),
(2, 'SYN2', 'Energy', 'B', 200000, -1.7986166468872298, -0.9536573463846161, -1.6306066533700059, 1, 2, 2, 'low and fallen'),
(2, 'SYN3', 'Retail', 'A', 300000, 5.431960897964103, 3.2241255818308434, 6.3502933370138495, 0.144612601389148, 3, 3, 'low and fallen'),
(2, 'SYN4', 'Retail', 'B', 400000, -3.9906962638836827, -0.9437440662675898, -6.764680071294071, 1, 1, 1, 'low and fallen'),
(3, 'SYN1', 'Energy', 'B', 100000, 3.7794907738400214, 1.8812403947651202, 3.7794907738400214, 0, 4, 4, 'low'),
(3, 'SYN2', 'Energy', 'B', 200000, 2.7510642154343423, 2.3739396164713615, 2.7510642154343423, 0, 2, 2, 'low'),
(3, 'SYN3', 'Retail', 'A', 300000, 3.334320905432834, 2.05695615835359, 3.334320905432834, 0, 3, 3, 'low'),
(3, 'SYN4', 'Retail', 'B', 400000, 2.4627664539484426, 1.1169581134223359, 2.4627664539484426, 0, 1, 1, 'low');
INSERT INTO public.runs VALUES
(2, '2020-12-31', 'official', 'succeeded', '2026-12-22 12:07:17.219076', '2026-12-22 12:07:17.760899', NULL, NULL, 1, 0, '0.1.0', 'db628070f64062a9', 0),
(4, '2021-06-30', 'official', 'failed', '2026-12-22 12:07:27.12621', '2026-12-22 12:07:28.542061', 'not published, because checks.block forbids it: The prices date from 2020-12-31, 181 days before 2021-06-30', NULL, 1, 0, '0.1.0', 'db628070f64062a9', 0),
(3, '2019-12-31', 'wider', 'succeeded', '2026-12-22 12:07:23.301719', '2026-12-22 12:07:24.833354', NULL, NULL, 1, 0, '0.1.0', '3adbf63cecc036d9', 1),
(1, '2019-12-31', 'official', 'succeeded', '2026-12-22 12:07:15.7633', '2026-12-22 12:07:17.207405', NULL, NULL, 1, 0, '0.1.0', 'db628070f64062a9', 1);
INSERT INTO public.scheduled_jobs VALUES
('night', '2026-12-23', 'started', '2026-12-22 12:07:35.396903', NULL);
INSERT INTO public.studies VALUES
(1, 'study', 'official', 2019, 2020, 'year', 1, '2026-12-22 12:07:18.835095', '0.1.0');
INSERT INTO public.study_correlations VALUES
(1, 'xtreme_i', 'pit', 'copula', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'pit', 'copula', 'cvar', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'pit', 'copula', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'pit', 'copula', 'normal_var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'pit', 'copula', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'pit', 'copula', 'var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'pit', 'historical', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'pit', 'historical', 'cvar', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'pit', 'historical', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'pit', 'historical', 'normal_var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'pit', 'historical', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'pit', 'historical', 'var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'pit', 'monte_carlo', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'pit', 'monte_carlo', 'cvar', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'pit', 'monte_carlo', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'pit', 'monte_carlo', 'normal_var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'pit', 'monte_carlo', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'pit', 'monte_carlo', 'var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'ttc', 'copula', 'cvar', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'ttc', 'copula', 'cvar', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'ttc', 'copula', 'normal_var', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'ttc', 'copula', 'normal_var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'ttc', 'copula', 'var', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'ttc', 'copula', 'var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'ttc', 'historical', 'cvar', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'ttc', 'historical', 'cvar', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'ttc', 'historical', 'normal_var', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'ttc', 'historical', 'normal_var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'ttc', 'historical', 'var', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'ttc', 'historical', 'var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'ttc', 'monte_carlo', 'cvar', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'ttc', 'monte_carlo', 'cvar', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'ttc', 'monte_carlo', 'normal_var', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'ttc', 'monte_carlo', 'normal_var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'ttc', 'monte_carlo', 'var', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_i', 'ttc', 'monte_carlo', 'var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_q', '', 'historical', 'book_cdd', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_q', '', 'historical', 'book_cdd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_q', '', 'historical', 'book_dd', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_q', '', 'historical', 'book_dd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_q', '', 'historical', 'cdd', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_q', '', 'historical', 'cdd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_q', '', 'historical', 'dd', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_q', '', 'historical', 'dd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_q', '', 'monte_carlo', 'book_cdd', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_q', '', 'monte_carlo', 'book_cdd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_q', '', 'monte_carlo', 'book_dd', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_q', '', 'monte_carlo', 'book_dd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_q', '', 'monte_carlo', 'cdd', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_q', '', 'monte_carlo', 'cdd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_q', '', 'monte_carlo', 'dd', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_q', '', 'monte_carlo', 'dd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_s', '', 'historical', 'book_cdd', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_s', '', 'historical', 'book_cdd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_s', '', 'historical', 'book_dd', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_s', '', 'historical', 'book_dd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_s', '', 'historical', 'cdd', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_s', '', 'historical', 'cdd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_s', '', 'historical', 'dd', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_s', '', 'historical', 'dd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_s', '', 'monte_carlo', 'book_cdd', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_s', '', 'monte_carlo', 'book_cdd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_s', '', 'monte_carlo', 'book_dd', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_s', '', 'monte_carlo', 'book_dd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_s', '', 'monte_carlo', 'cdd', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_s', '', 'monte_carlo', 'cdd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_s', '', 'monte_carlo', 'dd', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_s', '', 'monte_carlo', 'dd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'pit', 'copula', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'pit', 'copula', 'cvar', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'pit', 'copula', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'pit', 'copula', 'normal_var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'pit', 'copula', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'pit', 'copula', 'var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'pit', 'historical', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'pit', 'historical', 'cvar', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'pit', 'historical', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'pit', 'historical', 'normal_var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'pit', 'historical', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'pit', 'historical', 'var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'pit', 'monte_carlo', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'pit', 'monte_carlo', 'cvar', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'pit', 'monte_carlo', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'pit', 'monte_carlo', 'normal_var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'pit', 'monte_carlo', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'pit', 'monte_carlo', 'var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'ttc', 'copula', 'cvar', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'ttc', 'copula', 'cvar', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'ttc', 'copula', 'normal_var', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'ttc', 'copula', 'normal_var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'ttc', 'copula', 'var', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'ttc', 'copula', 'var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'ttc', 'historical', 'cvar', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'ttc', 'historical', 'cvar', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'ttc', 'historical', 'normal_var', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'ttc', 'historical', 'normal_var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'ttc', 'historical', 'var', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'ttc', 'historical', 'var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'ttc', 'monte_carlo', 'cvar', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'ttc', 'monte_carlo', 'cvar', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'ttc', 'monte_carlo', 'normal_var', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'ttc', 'monte_carlo', 'normal_var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'ttc', 'monte_carlo', 'var', 'charge_off', 0, NULL, NULL, 2, NULL, 0, 'fewer than 5 pairs'),
(1, 'xtreme_t', 'ttc', 'monte_carlo', 'var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs');
INSERT INTO public.study_errors VALUES
(1, 'first', 21, 0.0024666370441501963, 0.0022196361645068544),
(1, 'second', 22, 0.010474156147038316, 0.006559676146627515);
INSERT INTO public.study_measures VALUES
(1, '2019', 'xtreme_i', 'ttc', 'copula', 2019, 2019, 6, 0.20099927083333333, 0.2601960863204185, 1.294512588238047, 1.1456645199483249, 1.6757628411067675, NULL, NULL, NULL, NULL, NULL, 0.5779223815888462),
(1, '2019', 'xtreme_i', 'ttc', 'historical', 2019, 2019, 6, 0.18391242103481648, 0.24544602229829698, 1.3345809973967533, 1.1456645199483249, 1.7811064386125128, NULL, NULL, NULL, NULL, NULL, 0.5779223815888462),
(1, '2019', 'xtreme_i', 'ttc', 'monte_carlo', 2019, 2019, 6, 0.21101259769601655, 0.2923131276796167, 1.3852875651562813, 1.1456645199483249, 1.9190216381766183, NULL, NULL, NULL, NULL, NULL, 0.5779223815888462),
(1, '2019', 'xtreme_q', '', 'historical', 2019, 2019, 4, 0.2419590705321893, 0.42754102015478657, 1.766997282699134, 2.0959152279583835, 3.1222793970661233, 0.0004661837740072996, 2.9225853262128942, 1.7319641902530203, 0.004378072745766588, 0.06297241370076859, 0.74089100556325),
(1, '2019', 'xtreme_q', '', 'monte_carlo', 2019, 2019, 4, 0.2200375438348586, 0.4021792249813452, 1.8277754694589146, 2.0959152279583835, 3.3407631667557554, 0.0002026435287723926, 3.205834144461057, 1.8155031585477555, 0.0015012921303227222, 0.053309285280301585, 0.74089100556325),
(1, '2019', 'xtreme_s', '', 'historical', 2019, 2019, 4, 0.24122959001042998, 0.4252506534141846, 1.7628461475053627, 2.0959152279583835, 3.107626539774499, 0.0004928076499488882, 2.9288689385422626, 1.7386449206555508, 0.0034061596308469777, 0.062071303855692705, 0.74089100556325),
(1, '2019', 'xtreme_s', '', 'monte_carlo', 2019, 2019, 4, 0.21704982636006795, 0.40142269037238426, 1.8494494886462465, 2.0959152279583835, 3.4204634110538628, 0.0001492241505861817, 3.250547454059096, 1.8546414401359377, 0.0012806317907754843, 0.055269167705285234, 0.74089100556325),
(1, '2019', 'xtreme_t', 'ttc', 'copula', 2019, 2019, 6, 0.20099927083333333, 0.2583929102126056, 1.2855415302817814, 1.1456645199483249, 1.6526170260792243, NULL, NULL, NULL, NULL, NULL, 0.577334916065074),
(1, '2019', 'xtreme_t', 'ttc', 'historical', 2019, 2019, 6, 0.18372547169664688, 0.24463888690962732, 1.3315458365705322, 1.1456645199483249, 1.7730143148883184, NULL, NULL, NULL, NULL, NULL, 0.577334916065074),
(1, '2019', 'xtreme_t', 'ttc', 'monte_carlo', 2019, 2019, 6, 0.21079810068019375, 0.25140704415551396, 1.1926437825781404, 1.1456645199483249, 1.4223991921222947, NULL, NULL, NULL, NULL, NULL, 0.577334916065074),
(1, '2020', 'xtreme_i', 'pit', 'copula', 2020, 2020, 5, 0.22244566666666668, 0.26983398816043863, 1.2130332417973466, 1.1456645199483249, 1.47144964570538, NULL, NULL, NULL, NULL, NULL, 0.5032037721066807),
(1, '2020', 'xtreme_i', 'pit', 'historical', 2020, 2020, 5, 0.2703201642182245, 0.2703201642182245, 1, 1.1456645199483249, 1, NULL, NULL, NULL, NULL, NULL, 0.5032037721066807),
(1, '2020', 'xtreme_i', 'pit', 'monte_carlo', 2020, 2020, 5, 0.2703201642182245, 0.2703201642182245, 1, 1.1456645199483249, 1, NULL, NULL, NULL, NULL, NULL, 0.5032037721066807),
(1, '2020', 'xtreme_i', 'ttc', 'copula', 2020, 2020, 5, 0.18887433333333334, 0.22443379858215806, 1.1882705003970437, 1.1456645199483249, 1.4119867821138408, NULL, NULL, NULL, NULL, NULL, 0.5073381391149183),
(1, '2020', 'xtreme_i', 'ttc', 'historical', 2020, 2020, 5, 0.13628503059279468, 0.2417586011565214, 1.7739189704470966, 1.1456645199483249, 3.146788513712087, NULL, NULL, NULL, NULL, NULL, 0.5073381391149183),
(1, '2020', 'xtreme_i', 'ttc', 'monte_carlo', 2020, 2020, 5, 0.2725411387628436, 0.27254113876284364, 1.0000000000000002, 1.1456645199483249, 1.0000000000000004, NULL, NULL, NULL, NULL, NULL, 0.5073381391149183),
(1, '2020', 'xtreme_q', '', 'historical', 2020, 2020, 4, 1.2041216744263572, 3.729870163994874, 3.097585769952843, 2.0959152279583835, 9.595037602214346, 7.428237003150655e-15, 1.272491337999577, 0.03634729581009144, 0.5793730798900414, 0.5794960208836566, 0.8345988904818178),
(1, '2020', 'xtreme_q', '', 'monte_carlo', 2020, 2020, 4, 0.8269671114471037, 2.365003551062031, 2.8598520041788946, 2.0959152279583835, 8.178753485806041, 1.4186166840433006e-12, 0.7771517462866939, -0.4147350774286269, 0.5820996811350581, 0.5821206010055567, 0.8345988904818178),
(1, '2020', 'xtreme_s', '', 'historical', 2020, 2020, 4, 0.9307275849171711, 3.4932539104099822, 3.7532506471491978, 2.0959152279583835, 14.086890420325872, 1.2921992164165116e-21, 0.5530802195030349, -0.47014159660166266, 0.5835246214913399, 0.583712312519748, 0.8345988904818178),
(1, '2020', 'xtreme_s', '', 'monte_carlo', 2020, 2020, 4, 0.6390023927360444, 2.3461143435607874, 3.6715266957222608, 2.0959152279583835, 13.480108277401222, 9.613578136995413e-21, 0.02517758720809038, -1.145986197082031, 0.586436110897425, 0.5864503143709282, 0.8345988904818178),
(1, '2020', 'xtreme_t', 'pit', 'copula', 2020, 2020, 5, 0.18887433333333334, 0.23220411166103816, 1.229410622200501, 1.1456645199483249, 1.5114504779794231, NULL, NULL, NULL, NULL, NULL, 0.5007317965338758),
(1, '2020', 'xtreme_t', 'pit', 'historical', 2020, 2020, 5, 0.2689922233723392, 0.2689922233723392, 1, 1.1456645199483249, 1, NULL, NULL, NULL, NULL, NULL, 0.5007317965338758),
(1, '2020', 'xtreme_t', 'pit', 'monte_carlo', 2020, 2020, 5, 0.2689922233723392, 0.2689922233723392, 1, 1.1456645199483249, 1, NULL, NULL, NULL, NULL, NULL, 0.5007317965338758),
(1, '2020', 'xtreme_t', 'ttc', 'copula', 2020, 2020, 5, 0.15530301041666666, 0.19428088954415804, 1.2509795465195206, 1.1456645199483249, 1.5649498258101855, NULL, NULL, NULL, NULL, NULL, 0.5046977927491506),
(1, '2020', 'xtreme_t', 'ttc', 'historical', 2020, 2020, 5, 0.13557576066512475, 0.2033492550469815, 1.4998938899502754, 1.1456645199483249, 2.249681681110169, NULL, NULL, NULL, NULL, NULL, 0.5046977927491506),
(1, '2020', 'xtreme_t', 'ttc', 'monte_carlo', 2020, 2020, 5, 0.27112274942883835, 0.27112274942883835, 1, 1.1456645199483249, 1, NULL, NULL, NULL, NULL, NULL, 0.5046977927491506),
(1, 'first', 'xtreme_i', 'ttc', 'copula', 2019, 2019, 6, 0.20099927083333333, 0.2601960863204185, 1.294512588238047, 1.1456645199483249, 1.6757628411067675, NULL, NULL, NULL, NULL, NULL, 0.5779223815888462),
(1, 'first', 'xtreme_i', 'ttc', 'historical', 2019, 2019, 6, 0.18391242103481648, 0.24544602229829698, 1.3345809973967533, 1.1456645199483249, 1.7811064386125128, NULL, NULL, NULL, NULL, NULL, 0.5779223815888462),
(1, 'first', 'xtreme_i', 'ttc', 'monte_carlo', 2019, 2019, 6, 0.21101259769601655, 0.2923131276796167, 1.3852875651562813, 1.1456645199483249, 1.9190216381766183, NULL, NULL, NULL, NULL, NULL, 0.5779223815888462),
(1, 'first', 'xtreme_q', '', 'historical', 2019, 2019, 4, 0.22071730009659532, 0.3798669606581105, 1.7210565755011704, 2.0959152279583835, 2.962035736075816, 0.000853483271773621, 3.2835474325834477, 1.923121001399163, 0.0006407711192346943, 0.03495867332284974, 0.74089100556325),
(1, 'first', 'xtreme_q', '', 'monte_carlo', 2019, 2019, 4, 0.20704801524757202, 0.35460953592827066, 1.712692273356284, 2.0959152279583835, 2.933314823214316, 0.0009505734048523371, 3.5006427131069984, 2.0412596286378664, 0.00036895638869905616, 0.025073611756392132, 0.74089100556325),
(1, 'first', 'xtreme_s', '', 'historical', 2019, 2019, 4, 0.24122959001042998, 0.4252506534141846, 1.7628461475053627, 2.0959152279583835, 3.107626539774499, 0.0004928076499488882, 2.9288689385422626, 1.7386449206555508, 0.0034061596308469777, 0.062071303855692705, 0.74089100556325),
(1, 'first', 'xtreme_s', '', 'monte_carlo', 2019, 2019, 4, 0.21704982636006795, 0.40142269037238426, 1.8494494886462465, 2.0959152279583835, 3.4204634110538628, 0.0001492241505861817, 3.250547454059096, 1.8546414401359377, 0.0012806317907754843, 0.055269167705285234, 0.74089100556325),
(1, 'first', 'xtreme_t', 'ttc', 'copula', 2019, 2019, 6, 0.20099927083333333, 0.2583929102126056, 1.2855415302817814, 1.1456645199483249, 1.6526170260792243, NULL, NULL, NULL, NULL, NULL, 0.577334916065074),
(1, 'first', 'xtreme_t', 'ttc', 'historical', 2019, 2019, 6, 0.18372547169664688, 0.24463888690962732, 1.3315458365705322, 1.1456645199483249, 1.7730143148883184, NULL, NULL, NULL, NULL, NULL, 0.577334916065074),
(1, 'first', 'xtreme_t', 'ttc', 'monte_carlo', 2019, 2019, 6, 0.21079810068019375, 0.25140704415551396, 1.1926437825781404, 1.1456645199483249, 1.4223991921222947, NULL, NULL, NULL, NULL, NULL, 0.577334916065074),
(1, 'second', 'xtreme_i', 'pit', 'copula', 2020, 2020, 5, 0.22244566666666668, 0.26983398816043863, 1.2130332417973466, 1.1456645199483249, 1.47144964570538, NULL, NULL, NULL, NULL, NULL, 0.5032037721066807),
(1, 'second', 'xtreme_i', 'pit', 'historical', 2020, 2020, 5, 0.2703201642182245, 0.2703201642182245, 1, 1.1456645199483249, 1, NULL, NULL, NULL, NULL, NULL, 0.5032037721066807),
(1, 'second', 'xtreme_i', 'pit', 'monte_carlo', 2020, 2020, 5, 0.2703201642182245, 0.2703201642182245, 1, 1.1456645199483249, 1, NULL, NULL, NULL, NULL, NULL, 0.5032037721066807),
(1, 'second', 'xtreme_i', 'ttc', 'copula', 2020, 2020, 5, 0.18887433333333334, 0.22443379858215806, 1.1882705003970437, 1.1456645199483249, 1.4119867821138408, NULL, NULL, NULL, NULL, NULL, 0.5073381391149183),
(1, 'second', 'xtreme_i', 'ttc', 'historical', 2020, 2020, 5, 0.13628503059279468, 0.2417586011565214, 1.7739189704470966, 1.1456645199483249, 3.146788513712087, NULL, NULL, NULL, NULL, NULL, 0.5073381391149183),
(1, 'second', 'xtreme_i', 'ttc', 'monte_carlo', 2020, 2020, 5, 0.2725411387628436, 0.27254113876284364, 1.0000000000000002, 1.1456645199483249, 1.0000000000000004, NULL, NULL, NULL, NULL, NULL, 0.5073381391149183),
(1, 'second', 'xtreme_q', '', 'historical', 2020, 2020, 4, 1.2041216744263572, 3.729870163994874, 3.097585769952843, 2.0959152279583835, 9.595037602214346, 7.428237003150655e-15, 1.272491337999577, 0.03634729581009144, 0.5793730798900414, 0.5794960208836566, 0.8345988904818178),
(1, 'second', 'xtreme_q', '', 'monte_carlo', 2020, 2020, 4, 0.8269671114471037, 2.365003551062031, 2.8598520041788946, 2.0959152279583835, 8.178753485806041, 1.4186166840433006e-12, 0.7771517462866939, -0.4147350774286269, 0.5820996811350581, 0.5821206010055567, 0.8345988904818178),
(1, 'second', 'xtreme_s', '', 'historical', 2020, 2020, 4, 0.9307275849171711, 3.4932539104099822, 3.7532506471491978, 2.0959152279583835, 14.086890420325872, 1.2921992164165116e-21, 0.5530802195030349, -0.47014159660166266, 0.5835246214913399, 0.583712312519748, 0.8345988904818178),
(1, 'second', 'xtreme_s', '', 'monte_carlo', 2020, 2020, 4, 0.6390023927360444, 2.3461143435607874, 3.6715266957222608, 2.0959152279583835, 13.480108277401222, 9.613578136995413e-21, 0.02517758720809038, -1.145986197082031, 0.586436110897425, 0.5864503143709282, 0.8345988904818178),
(1, 'second', 'xtreme_t', 'pit', 'copula', 2020, 2020, 5, 0.18887433333333334, 0.23220411166103816, 1.229410622200501, 1.1456645199483249, 1.5114504779794231, NULL, NULL, NULL, NULL, NULL, 0.5007317965338758),
(1, 'second', 'xtreme_t', 'pit', 'historical', 2020, 2020, 5, 0.2689922233723392, 0.2689922233723392, 1, 1.1456645199483249, 1, NULL, NULL, NULL, NULL, NULL, 0.5007317965338758),
(1, 'second', 'xtreme_t', 'pit', 'monte_carlo', 2020, 2020, 5, 0.2689922233723392, 0.2689922233723392, 1, 1.1456645199483249, 1, NULL, NULL, NULL, NULL, NULL, 0.5007317965338758),
(1, 'second', 'xtreme_t', 'ttc', 'copula', 2020, 2020, 5, 0.15530301041666666, 0.19428088954415804, 1.2509795465195206, 1.1456645199483249, 1.5649498258101855, NULL, NULL, NULL, NULL, NULL, 0.5046977927491506),
(1, 'second', 'xtreme_t', 'ttc', 'historical', 2020, 2020, 5, 0.13557576066512475, 0.2033492550469815, 1.4998938899502754, 1.1456645199483249, 2.249681681110169, NULL, NULL, NULL, NULL, NULL, 0.5046977927491506),
(1, 'second', 'xtreme_t', 'ttc', 'monte_carlo', 2020, 2020, 5, 0.27112274942883835, 0.27112274942883835, 1, 1.1456645199483249, 1, NULL, NULL, NULL, NULL, NULL, 0.5046977927491506);
INSERT INTO public.study_period_correlations VALUES
(1, 'first', 'xtreme_i', 'ttc', 'copula', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_i', 'ttc', 'copula', 'cvar', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_i', 'ttc', 'copula', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_i', 'ttc', 'copula', 'normal_var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_i', 'ttc', 'copula', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_i', 'ttc', 'copula', 'var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_i', 'ttc', 'historical', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_i', 'ttc', 'historical', 'cvar', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_i', 'ttc', 'historical', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_i', 'ttc', 'historical', 'normal_var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_i', 'ttc', 'historical', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_i', 'ttc', 'historical', 'var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_i', 'ttc', 'monte_carlo', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_i', 'ttc', 'monte_carlo', 'cvar', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_i', 'ttc', 'monte_carlo', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_i', 'ttc', 'monte_carlo', 'normal_var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_i', 'ttc', 'monte_carlo', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_i', 'ttc', 'monte_carlo', 'var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_q', '', 'historical', 'book_cdd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_q', '', 'historical', 'book_cdd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_q', '', 'historical', 'book_dd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_q', '', 'historical', 'book_dd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_q', '', 'historical', 'cdd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_q', '', 'historical', 'cdd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_q', '', 'historical', 'dd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_q', '', 'historical', 'dd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_q', '', 'monte_carlo', 'book_cdd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_q', '', 'monte_carlo', 'book_cdd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_q', '', 'monte_carlo', 'book_dd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_q', '', 'monte_carlo', 'book_dd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_q', '', 'monte_carlo', 'cdd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_q', '', 'monte_carlo', 'cdd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_q', '', 'monte_carlo', 'dd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_q', '', 'monte_carlo', 'dd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_s', '', 'historical', 'book_cdd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_s', '', 'historical', 'book_cdd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_s', '', 'historical', 'book_dd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_s', '', 'historical', 'book_dd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_s', '', 'historical', 'cdd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_s', '', 'historical', 'cdd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_s', '', 'historical', 'dd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_s', '', 'historical', 'dd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_s', '', 'monte_carlo', 'book_cdd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_s', '', 'monte_carlo', 'book_cdd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_s', '', 'monte_carlo', 'book_dd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_s', '', 'monte_carlo', 'book_dd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_s', '', 'monte_carlo', 'cdd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_s', '', 'monte_carlo', 'cdd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_s', '', 'monte_carlo', 'dd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_s', '', 'monte_carlo', 'dd', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_t', 'ttc', 'copula', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_t', 'ttc', 'copula', 'cvar', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_t', 'ttc', 'copula', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_t', 'ttc', 'copula', 'normal_var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_t', 'ttc', 'copula', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_t', 'ttc', 'copula', 'var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_t', 'ttc', 'historical', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_t', 'ttc', 'historical', 'cvar', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_t', 'ttc', 'historical', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_t', 'ttc', 'historical', 'normal_var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_t', 'ttc', 'historical', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_t', 'ttc', 'historical', 'var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_t', 'ttc', 'monte_carlo', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_t', 'ttc', 'monte_carlo', 'cvar', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_t', 'ttc', 'monte_carlo', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_t', 'ttc', 'monte_carlo', 'normal_var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_t', 'ttc', 'monte_carlo', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'first', 'xtreme_t', 'ttc', 'monte_carlo', 'var', 'charge_off', 1, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'pit', 'copula', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'pit', 'copula', 'cvar', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'pit', 'copula', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'pit', 'copula', 'normal_var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'pit', 'copula', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'pit', 'copula', 'var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'pit', 'historical', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'pit', 'historical', 'cvar', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'pit', 'historical', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'pit', 'historical', 'normal_var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'pit', 'historical', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'pit', 'historical', 'var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'pit', 'monte_carlo', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'pit', 'monte_carlo', 'cvar', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'pit', 'monte_carlo', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'pit', 'monte_carlo', 'normal_var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'pit', 'monte_carlo', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'pit', 'monte_carlo', 'var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'ttc', 'copula', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'ttc', 'copula', 'cvar', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'ttc', 'copula', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'ttc', 'copula', 'normal_var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'ttc', 'copula', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'ttc', 'copula', 'var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'ttc', 'historical', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'ttc', 'historical', 'cvar', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'ttc', 'historical', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'ttc', 'historical', 'normal_var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'ttc', 'historical', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'ttc', 'historical', 'var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'ttc', 'monte_carlo', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'ttc', 'monte_carlo', 'cvar', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'ttc', 'monte_carlo', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'ttc', 'monte_carlo', 'normal_var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'ttc', 'monte_carlo', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_i', 'ttc', 'monte_carlo', 'var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_q', '', 'historical', 'book_cdd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_q', '', 'historical', 'book_cdd', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_q', '', 'historical', 'book_dd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_q', '', 'historical', 'book_dd', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_q', '', 'historical', 'cdd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_q', '', 'historical', 'cdd', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_q', '', 'historical', 'dd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_q', '', 'historical', 'dd', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_q', '', 'monte_carlo', 'book_cdd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_q', '', 'monte_carlo', 'book_cdd', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_q', '', 'monte_carlo', 'book_dd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_q', '', 'monte_carlo', 'book_dd', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_q', '', 'monte_carlo', 'cdd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_q', '', 'monte_carlo', 'cdd', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_q', '', 'monte_carlo', 'dd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_q', '', 'monte_carlo', 'dd', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_s', '', 'historical', 'book_cdd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_s', '', 'historical', 'book_cdd', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_s', '', 'historical', 'book_dd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_s', '', 'historical', 'book_dd', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_s', '', 'historical', 'cdd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_s', '', 'historical', 'cdd', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_s', '', 'historical', 'dd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_s', '', 'historical', 'dd', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_s', '', 'monte_carlo', 'book_cdd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_s', '', 'monte_carlo', 'book_cdd', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_s', '', 'monte_carlo', 'book_dd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_s', '', 'monte_carlo', 'book_dd', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_s', '', 'monte_carlo', 'cdd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_s', '', 'monte_carlo', 'cdd', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_s', '', 'monte_carlo', 'dd', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_s', '', 'monte_carlo', 'dd', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'pit', 'copula', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'pit', 'copula', 'cvar', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'pit', 'copula', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'pit', 'copula', 'normal_var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'pit', 'copula', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'pit', 'copula', 'var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'pit', 'historical', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'pit', 'historical', 'cvar', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'pit', 'historical', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'pit', 'historical', 'normal_var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'pit', 'historical', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'pit', 'historical', 'var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'pit', 'monte_carlo', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'pit', 'monte_carlo', 'cvar', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'pit', 'monte_carlo', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'pit', 'monte_carlo', 'normal_var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'pit', 'monte_carlo', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'pit', 'monte_carlo', 'var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'ttc', 'copula', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'ttc', 'copula', 'cvar', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'ttc', 'copula', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'ttc', 'copula', 'normal_var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'ttc', 'copula', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'ttc', 'copula', 'var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'ttc', 'historical', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'ttc', 'historical', 'cvar', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'ttc', 'historical', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'ttc', 'historical', 'normal_var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'ttc', 'historical', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'ttc', 'historical', 'var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'ttc', 'monte_carlo', 'cvar', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'ttc', 'monte_carlo', 'cvar', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'ttc', 'monte_carlo', 'normal_var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'ttc', 'monte_carlo', 'normal_var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'ttc', 'monte_carlo', 'var', 'charge_off', 0, NULL, NULL, 1, NULL, 0, 'fewer than 5 pairs'),
(1, 'second', 'xtreme_t', 'ttc', 'monte_carlo', 'var', 'charge_off', 1, NULL, NULL, 0, NULL, 0, 'fewer than 5 pairs');
INSERT INTO public.study_rank_tests VALUES
(1, 'first', 'cdd', 'second', 'cdd', NULL, NULL, 2, NULL),
(1, 'first', 'cpd', 'second', 'cpd', NULL, NULL, 2, NULL),
(1, 'first', 'dd', 'second', 'dd', NULL, NULL, 2, NULL),
(1, 'first', 'equity_cvar', 'first', 'cdd', NULL, NULL, 2, NULL),
(1, 'first', 'equity_cvar', 'first', 'cpd', NULL, NULL, 2, NULL),
(1, 'first', 'equity_cvar', 'first', 'dd', NULL, NULL, 2, NULL),
(1, 'first', 'equity_cvar', 'first', 'pd', NULL, NULL, 2, NULL),
(1, 'first', 'equity_cvar', 'second', 'equity_cvar', NULL, NULL, 2, NULL),
(1, 'first', 'pd', 'second', 'pd', NULL, NULL, 2, NULL),
(1, 'second', 'equity_cvar', 'second', 'cdd', NULL, NULL, 2, NULL),
(1, 'second', 'equity_cvar', 'second', 'cpd', NULL, NULL, 2, NULL),
(1, 'second', 'equity_cvar', 'second', 'dd', NULL, NULL, 2, NULL),
(1, 'second', 'equity_cvar', 'second', 'pd', NULL, NULL, 2, NULL);
INSERT INTO public.study_runs VALUES
(1, '2019-12-31', 1),
(1, '2020-12-31', 2);
INSERT INTO public.study_sectors VALUES
(1, 'first', 'Energy', 'cdd', 2, 2.1979756087191324, 1, NULL),
(1, 'first', 'Energy', 'cpd', 2, 0.01636039217176899, 1, NULL),
(1, 'first', 'Energy', 'dd', 2, 3.1183594148649423, 1, NULL),
(1, 'first', 'Energy', 'equity_cvar', 2, 0.039620740837359794, 1, NULL),
(1, 'first', 'Energy', 'equity_ratio', 2, 0.8666666666666667, 1, NULL),
(1, 'first', 'Energy', 'pd', 2, 0.0019374123150404223, 1, NULL),
(1, 'first', 'Retail', 'cdd', 2, 1.5242905995592126, 2, NULL),
(1, 'first', 'Retail', 'cpd', 2, 0.08340306264152378, 2, NULL),
(1, 'first', 'Retail', 'dd', 2, 2.840440049591679, 2, NULL),
(1, 'first', 'Retail', 'equity_cvar', 2, 0.04806499567496493, 2, NULL),
(1, 'first', 'Retail', 'equity_ratio', 2, 0.7333333333333334, 2, NULL),
(1, 'first', 'Retail', 'pd', 2, 0.004091575044890036, 2, NULL),
(1, 'second', 'Energy', 'cdd', 2, 0.3744266908391771, 1, 0),
(1, 'second', 'Energy', 'cpd', 2, 0.6196920328017447, 2, -1),
(1, 'second', 'Energy', 'dd', 2, 1.5401338907587716, 1, 0),
(1, 'second', 'Energy', 'equity_cvar', 2, 0.041940363583226455, 1, 0),
(1, 'second', 'Energy', 'equity_ratio', 2, 0.8666666666666667, 1, 0),
(1, 'second', 'Energy', 'pd', 2, 0.6196887828552957, 2, -1),
(1, 'second', 'Retail', 'cdd', 2, -0.8642734640740546, 2, 0),
(1, 'second', 'Retail', 'cpd', 2, 0.5669217763881494, 1, 1),
(1, 'second', 'Retail', 'dd', 2, 0.09245517291702487, 2, 0),
(1, 'second', 'Retail', 'equity_cvar', 2, 0.3434965927638152, 2, 0),
(1, 'second', 'Retail', 'equity_ratio', 2, 0.7333333333333334, 2, 0),
(1, 'second', 'Retail', 'pd', 2, 0.5666480128548272, 1, 1);
INSERT INTO public.study_series VALUES
(1, '2019-12-31', 'indicator', '', '', 'charge_off', 0.005),
(1, '2019-12-31', 'xtreme_i', 'ttc', 'copula', 'cvar', 0.2601960863204185),
(1, '2019-12-31', 'xtreme_i', 'ttc', 'copula', 'normal_var', 0.10361854556515003),
(1, '2019-12-31', 'xtreme_i', 'ttc', 'copula', 'var', 0.20099927083333333),
(1, '2019-12-31', 'xtreme_i', 'ttc', 'historical', 'cvar', 0.24544602229829698),
(1, '2019-12-31', 'xtreme_i', 'ttc', 'historical', 'normal_var', 0.10361854556515003),
(1, '2019-12-31', 'xtreme_i', 'ttc', 'historical', 'var', 0.18391242103481648),
(1, '2019-12-31', 'xtreme_i', 'ttc', 'monte_carlo', 'cvar', 0.2923131276796167),
(1, '2019-12-31', 'xtreme_i', 'ttc', 'monte_carlo', 'normal_var', 0.0961993358313353),
(1, '2019-12-31', 'xtreme_i', 'ttc', 'monte_carlo', 'var', 0.21101259769601655),
(1, '2019-12-31', 'xtreme_q', '', 'historical', 'book_cdd', 1.7202722499011838),
(1, '2019-12-31', 'xtreme_q', '', 'historical', 'book_dd', 2.9069883998685953),
(1, '2019-12-31', 'xtreme_q', '', 'historical', 'cdd', 1.7319641902530203),
(1, '2019-12-31', 'xtreme_q', '', 'historical', 'dd', 2.9225853262128942),
(1, '2019-12-31', 'xtreme_q', '', 'monte_carlo', 'book_cdd', 1.8016519798743726),
(1, '2019-12-31', 'xtreme_q', '', 'monte_carlo', 'book_dd', 3.187885818945845),
(1, '2019-12-31', 'xtreme_q', '', 'monte_carlo', 'cdd', 1.8155031585477555),
(1, '2019-12-31', 'xtreme_q', '', 'monte_carlo', 'dd', 3.205834144461057),
(1, '2019-12-31', 'xtreme_s', '', 'historical', 'book_cdd', 1.7267820556457956),
(1, '2019-12-31', 'xtreme_s', '', 'historical', 'book_dd', 2.913564773680098),
(1, '2019-12-31', 'xtreme_s', '', 'historical', 'cdd', 1.7386449206555508),
(1, '2019-12-31', 'xtreme_s', '', 'historical', 'dd', 2.9288689385422626),
(1, '2019-12-31', 'xtreme_s', '', 'monte_carlo', 'book_cdd', 1.841189596835785),
(1, '2019-12-31', 'xtreme_s', '', 'monte_carlo', 'book_dd', 3.2330755251211905),
(1, '2019-12-31', 'xtreme_s', '', 'monte_carlo', 'cdd', 1.8546414401359377),
(1, '2019-12-31', 'xtreme_s', '', 'monte_carlo', 'dd', 3.250547454059096),
(1, '2019-12-31', 'xtreme_t', 'ttc', 'copula', 'cvar', 0.2583929102126056),
(1, '2019-12-31', 'xtreme_t', 'ttc', 'copula', 'normal_var', 0.10311133403171713),
(1, '2019-12-31', 'xtreme_t', 'ttc', 'copula', 'var', 0.20099927083333333),
(1, '2019-12-31', 'xtreme_t', 'ttc', 'historical', 'cvar', 0.24463888690962732),
(1, '2019-12-31', 'xtreme_t', 'ttc', 'historical', 'normal_var', 0.10311133403171714),
(1, '2019-12-31', 'xtreme_t', 'ttc', 'historical', 'var', 0.18372547169664688),
(1, '2019-12-31', 'xtreme_t', 'ttc', 'monte_carlo', 'cvar', 0.25140704415551396),
(1, '2019-12-31', 'xtreme_t', 'ttc', 'monte_carlo', 'normal_var', 0.09115016232275346),
(1, '2019-12-31', 'xtreme_t', 'ttc', 'monte_carlo', 'var', 0.21079810068019375),
(1, '2020-12-31', 'indicator', '', '', 'charge_off', 0.009),
(1, '2020-12-31', 'xtreme_i', 'pit', 'copula', 'cvar', 0.26983398816043863),
(1, '2020-12-31', 'xtreme_i', 'pit', 'copula', 'normal_var', 0.13076326782480321),
(1, '2020-12-31', 'xtreme_i', 'pit', 'copula', 'var', 0.22244566666666668),
(1, '2020-12-31', 'xtreme_i', 'pit', 'historical', 'cvar', 0.2703201642182245),
(1, '2020-12-31', 'xtreme_i', 'pit', 'historical', 'normal_var', 0.13076326782480321),
(1, '2020-12-31', 'xtreme_i', 'pit', 'historical', 'var', 0.2703201642182245),
(1, '2020-12-31', 'xtreme_i', 'pit', 'monte_carlo', 'cvar', 0.2703201642182245),
(1, '2020-12-31', 'xtreme_i', 'pit', 'monte_carlo', 'normal_var', 0.13278894547340714),
(1, '2020-12-31', 'xtreme_i', 'pit', 'monte_carlo', 'var', 0.2703201642182245),
(1, '2020-12-31', 'xtreme_i', 'ttc', 'copula', 'cvar', 0.22443379858215806),
(1, '2020-12-31', 'xtreme_i', 'ttc', 'copula', 'normal_var', 0.10130927234288313),
(1, '2020-12-31', 'xtreme_i', 'ttc', 'copula', 'var', 0.18887433333333334),
(1, '2020-12-31', 'xtreme_i', 'ttc', 'historical', 'cvar', 0.2417586011565214),
(1, '2020-12-31', 'xtreme_i', 'ttc', 'historical', 'normal_var', 0.10130927234288313),
(1, '2020-12-31', 'xtreme_i', 'ttc', 'historical', 'var', 0.13628503059279468),
(1, '2020-12-31', 'xtreme_i', 'ttc', 'monte_carlo', 'cvar', 0.27254113876284364),
(1, '2020-12-31', 'xtreme_i', 'ttc', 'monte_carlo', 'normal_var', 0.11538175721447973),
(1, '2020-12-31', 'xtreme_i', 'ttc', 'monte_carlo', 'var', 0.2725411387628436),
(1, '2020-12-31', 'xtreme_q', '', 'historical', 'book_cdd', -0.041029827503059835),
(1, '2020-12-31', 'xtreme_q', '', 'historical', 'book_dd', 1.1495101851579643),
(1, '2020-12-31', 'xtreme_q', '', 'historical', 'cdd', 0.03634729581009144),
(1, '2020-12-31', 'xtreme_q', '', 'historical', 'dd', 1.272491337999577),
(1, '2020-12-31', 'xtreme_q', '', 'monte_carlo', 'book_cdd', -0.5187743661702175),
(1, '2020-12-31', 'xtreme_q', '', 'monte_carlo', 'book_dd', 0.6170560871902078),
(1, '2020-12-31', 'xtreme_q', '', 'monte_carlo', 'cdd', -0.4147350774286269),
(1, '2020-12-31', 'xtreme_q', '', 'monte_carlo', 'dd', 0.7771517462866939),
(1, '2020-12-31', 'xtreme_s', '', 'historical', 'book_cdd', -0.5601736905069952),
(1, '2020-12-31', 'xtreme_s', '', 'historical', 'book_dd', 0.4285749203104694),
(1, '2020-12-31', 'xtreme_s', '', 'historical', 'cdd', -0.47014159660166266),
(1, '2020-12-31', 'xtreme_s', '', 'historical', 'dd', 0.5530802195030349),
(1, '2020-12-31', 'xtreme_s', '', 'monte_carlo', 'book_cdd', -1.2651000657258538),
(1, '2020-12-31', 'xtreme_s', '', 'monte_carlo', 'book_dd', -0.1372868482894738),
(1, '2020-12-31', 'xtreme_s', '', 'monte_carlo', 'cdd', -1.145986197082031),
(1, '2020-12-31', 'xtreme_s', '', 'monte_carlo', 'dd', 0.02517758720809038),
(1, '2020-12-31', 'xtreme_t', 'pit', 'copula', 'cvar', 0.23220411166103816),
(1, '2020-12-31', 'xtreme_t', 'pit', 'copula', 'normal_var', 0.10763228902278704),
(1, '2020-12-31', 'xtreme_t', 'pit', 'copula', 'var', 0.18887433333333334),
(1, '2020-12-31', 'xtreme_t', 'pit', 'historical', 'cvar', 0.2689922233723392),
(1, '2020-12-31', 'xtreme_t', 'pit', 'historical', 'normal_var', 0.10763228902278707),
(1, '2020-12-31', 'xtreme_t', 'pit', 'historical', 'var', 0.2689922233723392),
(1, '2020-12-31', 'xtreme_t', 'pit', 'monte_carlo', 'cvar', 0.2689922233723392),
(1, '2020-12-31', 'xtreme_t', 'pit', 'monte_carlo', 'normal_var', 0.11850690191437292),
(1, '2020-12-31', 'xtreme_t', 'pit', 'monte_carlo', 'var', 0.2689922233723392),
(1, '2020-12-31', 'xtreme_t', 'ttc', 'copula', 'cvar', 0.19428088954415804),
(1, '2020-12-31', 'xtreme_t', 'ttc', 'copula', 'normal_var', 0.08200987465904498),
(1, '2020-12-31', 'xtreme_t', 'ttc', 'copula', 'var', 0.15530301041666666),
(1, '2020-12-31', 'xtreme_t', 'ttc', 'historical', 'cvar', 0.2033492550469815),
(1, '2020-12-31', 'xtreme_t', 'ttc', 'historical', 'normal_var', 0.08200987465904498),
(1, '2020-12-31', 'xtreme_t', 'ttc', 'historical', 'var', 0.13557576066512475),
(1, '2020-12-31', 'xtreme_t', 'ttc', 'monte_carlo', 'cvar', 0.27112274942883835),
(1, '2020-12-31', 'xtreme_t', 'ttc', 'monte_carlo', 'normal_var', 0.09561024973872462),
(1, '2020-12-31', 'xtreme_t', 'ttc', 'monte_carlo', 'var', 0.27112274942883835);
INSERT INTO public.study_stability VALUES
(1, 'first', 'cvar', 250, 0.023762050951206495, 0.0024666370441501963, 0.0007840947558183514, 0.998),
(1, 'first', 'cvar', 1000, 0.023762050951206495, 0.0024666370441501963, 0.00043233171252585553, 1),
(1, 'first', 'cvar', 5000, 0.023762050951206495, 0.0024666370441501963, 0.00020441125002059377, 1),
(1, 'first', 'cvar', 10000, 0.023762050951206495, 0.0024666370441501963, 0.000148892175552838, 1),
(1, 'first', 'cvar', 20000, 0.023762050951206495, 0.0024666370441501963, 0.00010531638722046371, 1),
(1, 'first', 'var', 250, 0.01821756359828957, 0.0024666370441501963, 0.0007940827661295789, 1),
(1, 'first', 'var', 1000, 0.01821756359828957, 0.0024666370441501963, 0.0004104987728296207, 1),
(1, 'first', 'var', 5000, 0.01821756359828957, 0.0024666370441501963, 0.00019554695613031368, 1),
(1, 'first', 'var', 10000, 0.01821756359828957, 0.0024666370441501963, 0.00014339376992659526, 1),
(1, 'first', 'var', 20000, 0.01821756359828957, 0.0024666370441501963, 0.0001028733020063702, 1),
(1, 'second', 'cvar', 250, 0.20313125283381508, 0.010474156147038316, 0.027218914264553914, 0.003),
(1, 'second', 'cvar', 1000, 0.20313125283381508, 0.010474156147038316, 0.01495292330114583, 0),
(1, 'second', 'cvar', 5000, 0.20313125283381508, 0.010474156147038316, 0.007013531313172559, 0),
(1, 'second', 'cvar', 10000, 0.20313125283381508, 0.010474156147038316, 0.00510035934509637, 0),
(1, 'second', 'cvar', 20000, 0.20313125283381508, 0.010474156147038316, 0.003591007688860634, 0),
(1, 'second', 'var', 250, 0.021929048383832368, 0.010474156147038316, 0.025716357164539048, 0.728),
(1, 'second', 'var', 1000, 0.021929048383832368, 0.010474156147038316, 0.011660346969642684, 0.888),
(1, 'second', 'var', 5000, 0.021929048383832368, 0.010474156147038316, 0.0038722856198571388, 0.995),
(1, 'second', 'var', 10000, 0.021929048383832368, 0.010474156147038316, 0.0020820936448262073, 1),
(1, 'second', 'var', 20000, 0.021929048383832368, 0.010474156147038316, 0.0008868979321956484, 1);
INSERT INTO public.transition_matrices VALUES
('pit', 2020, 'A', 'A', 'derived', 0.8721877921810512, 0, 0),
('pit', 2020, 'A', 'B', 'derived', 0.11730016700932286, 0, 1),
('pit', 2020, 'A', 'D', 'derived', 0.0105120408096259, 0, 2),
('pit', 2020, 'B', 'A', 'derived', 0.03414782112634174, 1, 0),
('pit', 2020, 'B', 'B', 'derived', 0.896736362407006, 1, 1),
('pit', 2020, 'B', 'D', 'derived', 0.06911581646665219, 1, 2),
('pit', 2020, 'D', 'A', 'derived', 0, 2, 0),
('pit', 2020, 'D', 'B', 'derived', 0, 2, 1),
('pit', 2020, 'D', 'D', 'derived', 1, 2, 2),
('ttc', 0, 'A', 'A', 'imported', 0.92, 0, 0),
('ttc', 0, 'A', 'B', 'imported', 0.075, 0, 1),
('ttc', 0, 'A', 'D', 'imported', 0.005, 0, 2),
('ttc', 0, 'B', 'A', 'imported', 0.06, 1, 0),
('ttc', 0, 'B', 'B', 'imported', 0.9, 1, 1),
('ttc', 0, 'B', 'D', 'imported', 0.04, 1, 2),
('ttc', 0, 'D', 'A', 'imported', 0, 2, 0),
('ttc', 0, 'D', 'B', 'imported', 0, 2, 1),
('ttc', 0, 'D', 'D', 'imported', 1, 2, 2);
SELECT pg_catalog.setval('public.backtests_backtest_id_seq', 1, true);
SELECT pg_catalog.setval('public.loads_load_id_seq', 1, false);
SELECT pg_catalog.setval('public.runs_run_id_seq', 4, true);
SELECT pg_catalog.setval('public.studies_study_id_seq', 1, true);
ALTER TABLE ONLY public.alembic_version
ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.backtest_discrimination
ADD CONSTRAINT pk_backtest_discrimination PRIMARY KEY (backtest_id, year, score, sample);
ALTER TABLE ONLY public.backtest_migration_backtest
ADD CONSTRAINT pk_backtest_migration_backtest PRIMARY KEY (backtest_id, year, from_rating, to_rating);
ALTER TABLE ONLY public.backtest_pd_backtest
ADD CONSTRAINT pk_backtest_pd_backtest PRIMARY KEY (backtest_id, year, basis, grade);
ALTER TABLE ONLY public.backtest_tests
ADD CONSTRAINT pk_backtest_tests PRIMARY KEY (backtest_id, test, subject, year);
ALTER TABLE ONLY public.backtest_var_backtest
ADD CONSTRAINT pk_backtest_var_backtest PRIMARY KEY (backtest_id, as_of, model, basis, method, confidence);
ALTER TABLE ONLY public.backtests
ADD CONSTRAINT pk_backtests PRIMARY KEY (backtest_id);
ALTER TABLE ONLY public.input_balance_sheets
ADD CONSTRAINT pk_input_balance_sheets PRIMARY KEY (obligor_id, period_end, filed_on, load_id);
ALTER TABLE ONLY public.input_curves
ADD CONSTRAINT pk_input_curves PRIMARY KEY (date, tenor, load_id);
ALTER TABLE ONLY public.input_default_rates
ADD CONSTRAINT pk_input_default_rates PRIMARY KEY (year, rating, load_id);
ALTER TABLE ONLY public.input_exposures
ADD CONSTRAINT pk_input_exposures PRIMARY KEY (date, exposure_id, load_id);
ALTER TABLE ONLY public.input_indicators
ADD CONSTRAINT pk_input_indicators PRIMARY KEY (indicator, date, rating, load_id);
ALTER TABLE ONLY public.input_matrices
ADD CONSTRAINT pk_input_matrices PRIMARY KEY (basis, year, from_rating, to_rating, load_id);
ALTER TABLE ONLY public.input_obligors
ADD CONSTRAINT pk_input_obligors PRIMARY KEY (obligor_id, load_id);
ALTER TABLE ONLY public.input_prices
ADD CONSTRAINT pk_input_prices PRIMARY KEY (obligor_id, date, load_id);
ALTER TABLE ONLY public.input_ratings
ADD CONSTRAINT pk_input_ratings PRIMARY KEY (obligor_id, date, agency, load_id);
ALTER TABLE ONLY public.input_scale
ADD CONSTRAINT pk_input_scale PRIMARY KEY (grade, load_id);
ALTER TABLE ONLY public.input_sector_factors
ADD CONSTRAINT pk_input_sector_factors PRIMARY KEY (date, sector, load_id);
ALTER TABLE ONLY public.input_spreads
ADD CONSTRAINT pk_input_spreads PRIMARY KEY (date, rating, tenor, load_id);
ALTER TABLE ONLY public.latest_runs
ADD CONSTRAINT pk_latest_runs PRIMARY KEY (as_of, label);
ALTER TABLE ONLY public.load_changes
ADD CONSTRAINT pk_load_changes PRIMARY KEY (load_id, kind);
ALTER TABLE ONLY public.load_files
ADD CONSTRAINT pk_load_files PRIMARY KEY (load_id, "position");
ALTER TABLE ONLY public.loads
ADD CONSTRAINT pk_loads PRIMARY KEY (load_id);
ALTER TABLE ONLY public.rejected_rows
ADD CONSTRAINT pk_rejected_rows PRIMARY KEY (load_id, "position");
ALTER TABLE ONLY public.run_capital_buffers
ADD CONSTRAINT pk_run_capital_buffers PRIMARY KEY (run_id, model, method);
ALTER TABLE ONLY public.run_concentration
ADD CONSTRAINT pk_run_concentration PRIMARY KEY (run_id, dimension);
ALTER TABLE ONLY public.run_exclusions
ADD CONSTRAINT pk_run_exclusions PRIMARY KEY (run_id, step, obligor_id, reason);
ALTER TABLE ONLY public.run_exposures
ADD CONSTRAINT pk_run_exposures PRIMARY KEY (run_id, exposure_id);
ALTER TABLE ONLY public.run_factor_correlations
ADD CONSTRAINT pk_run_factor_correlations PRIMARY KEY (run_id, sector, other_sector);
ALTER TABLE ONLY public.run_findings
ADD CONSTRAINT pk_run_findings PRIMARY KEY (run_id, "position");
ALTER TABLE ONLY public.run_flags
ADD CONSTRAINT pk_run_flags PRIMARY KEY (run_id, obligor_id, flag);
ALTER TABLE ONLY public.run_forward_curves
ADD CONSTRAINT pk_run_forward_curves PRIMARY KEY (run_id, grade, tenor);
ALTER TABLE ONLY public.run_group_contributions
ADD CONSTRAINT pk_run_group_contributions PRIMARY KEY (run_id, model, basis, confidence, dimension, name);
ALTER TABLE ONLY public.run_loss_distribution
ADD CONSTRAINT pk_run_loss_distribution PRIMARY KEY (run_id, model, basis, "position");
ALTER TABLE ONLY public.run_matrices
ADD CONSTRAINT pk_run_matrices PRIMARY KEY (run_id, basis, from_rating, to_rating);
ALTER TABLE ONLY public.run_model_risk
ADD CONSTRAINT pk_run_model_risk PRIMARY KEY (run_id, basis, approach, losses, confidence);
ALTER TABLE ONLY public.run_obligor_distance
ADD CONSTRAINT pk_run_obligor_distance PRIMARY KEY (run_id, obligor_id, model, method);
ALTER TABLE ONLY public.run_obligor_market
ADD CONSTRAINT pk_run_obligor_market PRIMARY KEY (run_id, obligor_id);
ALTER TABLE ONLY public.run_portfolio_distance
ADD CONSTRAINT pk_run_portfolio_distance PRIMARY KEY (run_id, model, method, weighting);
ALTER TABLE ONLY public.run_portfolio_risk
ADD CONSTRAINT pk_run_portfolio_risk PRIMARY KEY (run_id, model, basis, method, confidence);
ALTER TABLE ONLY public.run_quantile_distance
ADD CONSTRAINT pk_run_quantile_distance PRIMARY KEY (run_id, obligor_id, quantile);
ALTER TABLE ONLY public.run_ratings
ADD CONSTRAINT pk_run_ratings PRIMARY KEY (run_id, obligor_id);
ALTER TABLE ONLY public.run_revaluations
ADD CONSTRAINT pk_run_revaluations PRIMARY KEY (run_id, exposure_id, end_grade);
ALTER TABLE ONLY public.run_risk_contributions
ADD CONSTRAINT pk_run_risk_contributions PRIMARY KEY (run_id, model, basis, confidence, exposure_id);
ALTER TABLE ONLY public.run_sector_distance
ADD CONSTRAINT pk_run_sector_distance PRIMARY KEY (run_id, sector, model, method, weighting);
ALTER TABLE ONLY public.run_sector_factors
ADD CONSTRAINT pk_run_sector_factors PRIMARY KEY (run_id, sector);
ALTER TABLE ONLY public.run_settings
ADD CONSTRAINT pk_run_settings PRIMARY KEY (run_id, name);
ALTER TABLE ONLY public.run_steps
ADD CONSTRAINT pk_run_steps PRIMARY KEY (run_id, "position");
ALTER TABLE ONLY public.run_watchlist
ADD CONSTRAINT pk_run_watchlist PRIMARY KEY (run_id, obligor_id);
ALTER TABLE ONLY public.runs
ADD CONSTRAINT pk_runs PRIMARY KEY (run_id);
ALTER TABLE ONLY public.scheduled_jobs
ADD CONSTRAINT pk_scheduled_jobs PRIMARY KEY (job, due);
ALTER TABLE ONLY public.studies
ADD CONSTRAINT pk_studies PRIMARY KEY (study_id);
ALTER TABLE ONLY public.study_correlations
ADD CONSTRAINT pk_study_correlations PRIMARY KEY (study_id, model, basis, method, measure, indicator, lag);
ALTER TABLE ONLY public.study_errors
ADD CONSTRAINT pk_study_errors PRIMARY KEY (study_id, span);
ALTER TABLE ONLY public.study_measures
ADD CONSTRAINT pk_study_measures PRIMARY KEY (study_id, span, model, basis, method);
ALTER TABLE ONLY public.study_period_correlations
ADD CONSTRAINT pk_study_period_correlations PRIMARY KEY (study_id, period, model, basis, method, measure, indicator, lag);
ALTER TABLE ONLY public.study_rank_tests
ADD CONSTRAINT pk_study_rank_tests PRIMARY KEY (study_id, period, measure, other_period, other_measure);
ALTER TABLE ONLY public.study_runs
ADD CONSTRAINT pk_study_runs PRIMARY KEY (study_id, as_of);
ALTER TABLE ONLY public.study_sectors
ADD CONSTRAINT pk_study_sectors PRIMARY KEY (study_id, period, sector, measure);
ALTER TABLE ONLY public.study_series
ADD CONSTRAINT pk_study_series PRIMARY KEY (study_id, as_of, model, basis, method, measure);
ALTER TABLE ONLY public.study_stability
ADD CONSTRAINT pk_study_stability PRIMARY KEY (study_id, span, measure, simulations);
ALTER TABLE ONLY public.transition_matrices
ADD CONSTRAINT pk_transition_matrices PRIMARY KEY (basis, year, from_rating, to_rating);
CREATE UNIQUE INDEX ix_latest_runs_run_id ON public.latest_runs USING btree (run_id);
CREATE INDEX ix_runs_status ON public.runs USING btree (status);
ALTER TABLE ONLY public.backtest_discrimination
ADD CONSTRAINT fk_backtest_discrimination_backtest_id FOREIGN KEY (backtest_id) REFERENCES public.backtests(backtest_id);
ALTER TABLE ONLY public.backtest_migration_backtest
ADD CONSTRAINT fk_backtest_migration_backtest_backtest_id FOREIGN KEY (backtest_id) REFERENCES public.backtests(backtest_id);
ALTER TABLE ONLY public.backtest_pd_backtest
ADD CONSTRAINT fk_backtest_pd_backtest_backtest_id FOREIGN KEY (backtest_id) REFERENCES public.backtests(backtest_id);
ALTER TABLE ONLY public.backtest_tests
ADD CONSTRAINT fk_backtest_tests_backtest_id FOREIGN KEY (backtest_id) REFERENCES public.backtests(backtest_id);
ALTER TABLE ONLY public.backtest_var_backtest
ADD CONSTRAINT fk_backtest_var_backtest_backtest_id FOREIGN KEY (backtest_id) REFERENCES public.backtests(backtest_id);
ALTER TABLE ONLY public.backtest_var_backtest
ADD CONSTRAINT fk_backtest_var_backtest_run_id FOREIGN KEY (run_id) REFERENCES public.runs(run_id);
ALTER TABLE ONLY public.backtests
ADD CONSTRAINT fk_backtests_last_load_id FOREIGN KEY (last_load_id) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_balance_sheets
ADD CONSTRAINT fk_input_balance_sheets_load_id FOREIGN KEY (load_id) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_balance_sheets
ADD CONSTRAINT fk_input_balance_sheets_superseded_by FOREIGN KEY (superseded_by) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_curves
ADD CONSTRAINT fk_input_curves_load_id FOREIGN KEY (load_id) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_curves
ADD CONSTRAINT fk_input_curves_superseded_by FOREIGN KEY (superseded_by) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_default_rates
ADD CONSTRAINT fk_input_default_rates_load_id FOREIGN KEY (load_id) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_default_rates
ADD CONSTRAINT fk_input_default_rates_superseded_by FOREIGN KEY (superseded_by) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_exposures
ADD CONSTRAINT fk_input_exposures_load_id FOREIGN KEY (load_id) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_exposures
ADD CONSTRAINT fk_input_exposures_superseded_by FOREIGN KEY (superseded_by) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_indicators
ADD CONSTRAINT fk_input_indicators_load_id FOREIGN KEY (load_id) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_indicators
ADD CONSTRAINT fk_input_indicators_superseded_by FOREIGN KEY (superseded_by) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_matrices
ADD CONSTRAINT fk_input_matrices_load_id FOREIGN KEY (load_id) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_matrices
ADD CONSTRAINT fk_input_matrices_superseded_by FOREIGN KEY (superseded_by) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_obligors
ADD CONSTRAINT fk_input_obligors_load_id FOREIGN KEY (load_id) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_obligors
ADD CONSTRAINT fk_input_obligors_superseded_by FOREIGN KEY (superseded_by) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_ratings
ADD CONSTRAINT fk_input_ratings_load_id FOREIGN KEY (load_id) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_ratings
ADD CONSTRAINT fk_input_ratings_superseded_by FOREIGN KEY (superseded_by) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_scale
ADD CONSTRAINT fk_input_scale_load_id FOREIGN KEY (load_id) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_scale
ADD CONSTRAINT fk_input_scale_superseded_by FOREIGN KEY (superseded_by) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_sector_factors
ADD CONSTRAINT fk_input_sector_factors_load_id FOREIGN KEY (load_id) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_sector_factors
ADD CONSTRAINT fk_input_sector_factors_superseded_by FOREIGN KEY (superseded_by) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_spreads
ADD CONSTRAINT fk_input_spreads_load_id FOREIGN KEY (load_id) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.input_spreads
ADD CONSTRAINT fk_input_spreads_superseded_by FOREIGN KEY (superseded_by) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.latest_runs
ADD CONSTRAINT fk_latest_runs_run_id FOREIGN KEY (run_id) REFERENCES public.runs(run_id);
ALTER TABLE ONLY public.load_changes
ADD CONSTRAINT fk_load_changes_load_id FOREIGN KEY (load_id) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.load_files
ADD CONSTRAINT fk_load_files_load_id FOREIGN KEY (load_id) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.loads
ADD CONSTRAINT fk_loads_reverts FOREIGN KEY (reverts) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.rejected_rows
ADD CONSTRAINT fk_rejected_rows_load_id FOREIGN KEY (load_id) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.run_capital_buffers
ADD CONSTRAINT fk_run_capital_buffers_run_id FOREIGN KEY (run_id) REFERENCES public.runs(run_id);
ALTER TABLE ONLY public.run_concentration
ADD CONSTRAINT fk_run_concentration_run_id FOREIGN KEY (run_id) REFERENCES public.runs(run_id);
ALTER TABLE ONLY public.run_factor_correlations
ADD CONSTRAINT fk_run_factor_correlations_run_id FOREIGN KEY (run_id) REFERENCES public.runs(run_id);
ALTER TABLE ONLY public.run_findings
ADD CONSTRAINT fk_run_findings_run_id FOREIGN KEY (run_id) REFERENCES public.runs(run_id);
ALTER TABLE ONLY public.run_forward_curves
ADD CONSTRAINT fk_run_forward_curves_run_id FOREIGN KEY (run_id) REFERENCES public.runs(run_id);
ALTER TABLE ONLY public.run_group_contributions
ADD CONSTRAINT fk_run_group_contributions_run_id FOREIGN KEY (run_id) REFERENCES public.runs(run_id);
ALTER TABLE ONLY public.run_loss_distribution
ADD CONSTRAINT fk_run_loss_distribution_run_id FOREIGN KEY (run_id) REFERENCES public.runs(run_id);
ALTER TABLE ONLY public.run_matrices
ADD CONSTRAINT fk_run_matrices_run_id FOREIGN KEY (run_id) REFERENCES public.runs(run_id);
ALTER TABLE ONLY public.run_model_risk
ADD CONSTRAINT fk_run_model_risk_run_id FOREIGN KEY (run_id) REFERENCES public.runs(run_id);
ALTER TABLE ONLY public.run_portfolio_distance
ADD CONSTRAINT fk_run_portfolio_distance_run_id FOREIGN KEY (run_id) REFERENCES public.runs(run_id);
ALTER TABLE ONLY public.run_portfolio_risk
ADD CONSTRAINT fk_run_portfolio_risk_run_id FOREIGN KEY (run_id) REFERENCES public.runs(run_id);
ALTER TABLE ONLY public.run_sector_distance
ADD CONSTRAINT fk_run_sector_distance_run_id FOREIGN KEY (run_id) REFERENCES public.runs(run_id);
ALTER TABLE ONLY public.run_sector_factors
ADD CONSTRAINT fk_run_sector_factors_run_id FOREIGN KEY (run_id) REFERENCES public.runs(run_id);
ALTER TABLE ONLY public.run_settings
ADD CONSTRAINT fk_run_settings_run_id FOREIGN KEY (run_id) REFERENCES public.runs(run_id);
ALTER TABLE ONLY public.run_steps
ADD CONSTRAINT fk_run_steps_run_id FOREIGN KEY (run_id) REFERENCES public.runs(run_id);
ALTER TABLE ONLY public.run_watchlist
ADD CONSTRAINT fk_run_watchlist_run_id FOREIGN KEY (run_id) REFERENCES public.runs(run_id);
ALTER TABLE ONLY public.runs
ADD CONSTRAINT fk_runs_last_load_id FOREIGN KEY (last_load_id) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.studies
ADD CONSTRAINT fk_studies_last_load_id FOREIGN KEY (last_load_id) REFERENCES public.loads(load_id);
ALTER TABLE ONLY public.study_correlations
ADD CONSTRAINT fk_study_correlations_study_id FOREIGN KEY (study_id) REFERENCES public.studies(study_id);
ALTER TABLE ONLY public.study_errors
ADD CONSTRAINT fk_study_errors_study_id FOREIGN KEY (study_id) REFERENCES public.studies(study_id);
ALTER TABLE ONLY public.study_measures
ADD CONSTRAINT fk_study_measures_study_id FOREIGN KEY (study_id) REFERENCES public.studies(study_id);
ALTER TABLE ONLY public.study_period_correlations
ADD CONSTRAINT fk_study_period_correlations_study_id FOREIGN KEY (study_id) REFERENCES public.studies(study_id);
ALTER TABLE ONLY public.study_rank_tests
ADD CONSTRAINT fk_study_rank_tests_study_id FOREIGN KEY (study_id) REFERENCES public.studies(study_id);
ALTER TABLE ONLY public.study_runs
ADD CONSTRAINT fk_study_runs_run_id FOREIGN KEY (run_id) REFERENCES public.runs(run_id);
ALTER TABLE ONLY public.study_runs
ADD CONSTRAINT fk_study_runs_study_id FOREIGN KEY (study_id) REFERENCES public.studies(study_id);
ALTER TABLE ONLY public.study_sectors
ADD CONSTRAINT fk_study_sectors_study_id FOREIGN KEY (study_id) REFERENCES public.studies(study_id);
ALTER TABLE ONLY public.study_series
ADD CONSTRAINT fk_study_series_study_id FOREIGN KEY (study_id) REFERENCES public.studies(study_id);
ALTER TABLE ONLY public.study_stability
ADD CONSTRAINT fk_study_stability_study_id FOREIGN KEY (study_id) REFERENCES public.studies(study_id);

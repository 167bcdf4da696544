"""Scenarios as the Federal Reserve and banks lay them out."""

import pytest
from support import cli, write

import xtreme

QUARTERS = ["2025 Q1", "2025 Q2", "2025 Q3", "2025 Q4"]


def stored():
    return xtreme.query("select * from v_input_scenarios order by scenario, variable, date")


def values():
    return stored().groupby("variable")["value"].first().to_dict()


def test_the_federal_reserves_files_as_downloaded(data):
    assert "Warning" not in cli("import", data / "scenarios").err
    rows = stored()
    assert set(rows["vintage"]) == {"2024-12-31"}
    assert list(rows["scenario"].unique()) == ["Supervisory Baseline", "Supervisory Severely Adverse", "actual"]
    first = rows.query("scenario == 'Supervisory Baseline' and date == '2025-03-31'").set_index("variable")["value"]
    assert list(first[["Unemployment rate", "Real GDP growth", "House Price Index (Level)"]]) == [0.043, 0.021, 323.7]


@pytest.mark.parametrize(
    "text",
    [
        "Scenario,Quarter,Jobless (%),Spread (bp),Oil\n" + "".join(f"Base,{each},5.5,150,80\n" for each in QUARTERS),
        "scenario;date;Jobless;Spread;Oil\n" + "".join(f"Base;{each};5,5%;1,5%;80\n" for each in QUARTERS),
        f"Scenario,Variable,{','.join(QUARTERS)}\n"
        f"Base,Jobless (%){',5.5' * 4}\nBase,Spread{',0.015' * 4}\nBase,Oil{',80' * 4}\n",
        "scenario,date,variable,value\n"
        + "".join(f"Base,{each},{row}\n" for each in QUARTERS for row in ("Jobless,0.055", "Spread,0.015", "Oil,80")),
        "Scenario,Variable,Unit,2025,2026\nBase,Jobless,%,5.5,5.5\nBase,Spread,bp,150,150\nBase,Oil,USD,80,80\n",
        "Scenario,Year,Jobless %,Spread,Oil,Remarks\nBase,2025,5.5,0.015,80,checked\nBase,2026,5.5,0.015,80,\n",
    ],
)
def test_a_banks_own_layouts(text):
    assert "Warning" not in cli("import", write("outlook.csv", text)).err
    assert values() == {"Jobless": 0.055, "Spread": 0.015, "Oil": 80}
    assert set(stored()["vintage"]) == {"2024-12-31"}


def test_percent_with_no_unit_is_never_taken_for_fractions():
    rows = "".join(f"Base,{each},4.5,0.2,0.02,0.5,120\n" for each in QUARTERS)
    file = write(
        "own.csv", "scenario,date,unemployment_rate,policy_rate,gdp_growth,cycle_shift,house_price_index\n" + rows
    )
    assert "unemployment_rate is read in percent, policy_rate is read in percent." in cli("import", file).err
    unchanged = {"cycle_shift": 0.5, "house_price_index": 120}
    assert values() == {"unemployment_rate": 0.045, "policy_rate": 0.002, "gdp_growth": 0.02, **unchanged}
    assert "Warning" not in cli("import", file, "--unit", "percent").err
    assert values() == {"unemployment_rate": 0.045, "policy_rate": 0.002, "gdp_growth": 0.0002, **unchanged}


def test_a_missing_quarter_or_name_is_told():
    gap = write("gap.csv", "scenario,date,gdp,oil\nBase,2025 Q1,1,80\nBase,2025 Q2,1,\nBase,2025 Q3,1,80\n")
    assert "scenario Base lacks oil for 2025Q2" in cli("import", gap).err
    nameless = write("scenario.csv", "date,gdp\n2025 Q1,1\n")
    assert "--value scenario=NAME" in cli("import", nameless, code=2).err
    cli("import", nameless, "--value", "scenario=History", "--value", "vintage=2025-05-01")
    assert stored().iloc[-1][["scenario", "vintage"]].tolist() == ["actual", "2025-05-01"]


def test_the_word_scenario_takes_no_file_from_another_kind():
    cli("import", write("curves_base_scenario.csv", "scenario,date,tenor,rate\nbase,2025-12-31,1,0.02\n"))
    cli("import", write("stress_scenario.csv", "scenario,date,rating,spread\nbase,2025-12-31,A,0.02\n"))
    assert stored().empty and list(xtreme.query("select kind from v_load_files")["kind"]) == ["curves", "spreads"]


def test_a_revision_of_one_vintage_keeps_none_of_its_old_variables():
    cli("import", write("a.csv", "scenario,year,cycle_shift\nBase,2025,0.1\nBase,2026,0.1\n"))
    revised = write("b.csv", "scenario,year,oil,weight\nBase,2025,80,0.5\nBase,2026,80,0.5\n")
    assert "weights nothing" in cli("import", revised).err
    assert values() == {"oil": 80, "weight": 0.5}

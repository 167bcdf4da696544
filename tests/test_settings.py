from pathlib import Path

from support import cli


def test_settings_come_in_layers(monkeypatch):
    Path("xtreme.toml").write_text("seed = 1\ndraws = 200\nscenarios = 2000\n[checks]\nprice_days = 1\n")
    monkeypatch.setenv("XTREME_DRAWS", "300")
    monkeypatch.setenv("XTREME_SEED", "2")
    monkeypatch.setenv("XTREME_FEEDS__FRED_KEY", "hunter2")
    found = cli("settings", "--set", "seed=3", "--format", "csv").rows.set_index("setting")["value"]
    assert list(found[["seed", "draws", "scenarios", "checks.price_days"]]) == ["3", "300", "2000", "1"]
    assert "hunter2" not in str(list(found))
    assert "did you mean scenarios?" in cli("run", "--set", "scenario=5", code=2).err
    assert "confidence" in cli("run", "--set", "confidence=99", code=2).err

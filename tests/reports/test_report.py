import re
import shutil
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import sync_playwright
from support import QUICK, QUICKLY, QUICKLY_WITH_FORECAST, cli, load, small_book, unavailable

import xtreme
from xtreme.seeds.scenarios import draw_scenarios

HOSTILE = "</script><script>document.title='taken'</script><img src=x onerror=alert(1)><b>"
KEY = re.compile(r"\w+_\w+|\b(?:ttc|pit|c?var|c?dd|c?pd|kmv|kupiec|christoffersen|delinquency)\b|\b(?:t|nig):\d")


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        unavailable("chromium is not on the PATH")
    flags = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=flags)


def opened(browser, width=1200):
    page = browser.new_page(viewport={"width": width, "height": 900})
    trouble = []

    def note_error(message):
        if message.type == "error":
            trouble.append(message.text)

    def note_network(request):
        if not request.url.startswith(("file:", "data:")):
            trouble.append(request.url)

    page.on("console", note_error)
    page.on("pageerror", lambda error: trouble.append(str(error)))
    page.on("request", note_network)
    page.goto(Path("xtreme-report.html").resolve().as_uri())
    page.wait_for_function("[...document.querySelectorAll('.chart')].every(chart => chart.querySelector('.main-svg'))")
    assert trouble == []
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    return page


def keys_shown(page):
    """The keys in the page's text, folded or not, and in its charts' data. The names of settings may stay."""
    page.evaluate("document.querySelectorAll('details').forEach(table => table.open = true)")
    chart_data = page.locator("script[type='application/json']").all_text_contents()
    found = KEY.findall(" ".join([page.inner_text("body"), *chart_data]))
    settings = page.locator("details", has_text="Settings").locator("td:first-child").all_inner_texts()
    return set(found) - set(settings) - {"unemployment_rate", "bbb_spread"}  # variables are shown as they are typed


def test_a_full_report(browser):
    book = small_book(2003, 2009)
    obligors = book["obligors"].assign(name="=HYPERLINK(1)" + HOSTILE).replace({"sector": {"Industrials": HOSTILE}})
    scenarios = draw_scenarios(np.random.default_rng(0), 2009).replace({"scenario": {"synthetic base": HOSTILE}})
    load("xtreme.db", book | {"obligors": obligors, "scenarios": scenarios})
    cli("study", "--from", 2004, "--to", 2009, *QUICKLY)
    cli("run", "--as-of", "2009-12-31", *QUICKLY_WITH_FORECAST)
    cli("backtest", "--from", 2004, "--to", 2009, *QUICKLY_WITH_FORECAST)
    cli("report")
    headline = xtreme.query("headline").query("model == 'xtreme_t' and basis == 'ttc' and confidence == 0.99")
    cvar = headline["cvar"].item()
    for width in (1200, 390):
        page = opened(browser, width)
        text = page.inner_text("body")
        assert page.title() == "Credit risk on 2009-12-31"
        assert HOSTILE in text and not page.locator("img").count()
        assert f"{cvar / 1e6:.1f} m" in page.inner_text(".tiles")
        assert "Nothing to show" not in text and "nan" not in text.split()
        assert page.locator(".chart").count() >= 15 and page.locator(".chart .trace, .chart .hm").count() >= 30
    assert keys_shown(page) == set()
    assert "Student's t, 5 degrees of freedom" in page.inner_text("body")
    sheets = pd.read_excel("xtreme-report.xlsx", sheet_name=None, engine="calamine")
    assert sheets["Portfolio risk"]["cvar"][1] == pytest.approx(cvar)
    assert list(sheets["Portfolio risk"].loc[1, ["model", "basis"]]) == ["xtreme_t", "ttc"]
    assert sheets["About"]["as_of"][0] == pd.Timestamp("2009-12-31")
    assert sheets["Watchlist"]["name"][0].startswith("=HYPERLINK")
    with zipfile.ZipFile("xtreme-report.xlsx") as workbook:
        assert not any(b"<f>" in workbook.read(name) for name in workbook.namelist())


@pytest.mark.parametrize(
    ("kinds", "needs"),
    [(["ratings"], "a year of prices"), (["prices", "balance_sheets"], "exposures, and their obligors")],
)
def test_an_empty_section_says_what_it_needs(browser, kinds, needs):
    load("xtreme.db", {kind: small_book()[kind] for kind in kinds})
    assert "no successful run" in cli("report", code=2).err
    xtreme.run("2008-12-31", **QUICK)
    cli("report")
    assert f"This needs {needs}" in opened(browser).inner_text("body")


def test_firms_without_sectors_still_have_their_portfolios_distance():
    load("xtreme.db", {kind: small_book()[kind] for kind in ("prices", "balance_sheets", "curves")})
    xtreme.run("2008-12-31", **QUICK)
    cli("report")
    page = Path("xtreme-report.html").read_text(encoding="utf-8")
    section = page.partition("<h2>Distance to default by sector")[2].partition("</section>")[0]
    assert "<table" in section and "Nothing to show" not in section

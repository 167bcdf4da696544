import contextlib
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


def opened(browser, width=1200, name="report"):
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
    page.goto(Path(f"xtreme-{name}.html").resolve().as_uri())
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
    settings = [name.removeprefix("checks.") for name in settings]
    return set(found) - set(settings) - {"unemployment_rate", "bbb_spread"}  # variables are shown as they are typed


def assert_text_stays_text(page, name):
    assert HOSTILE in page.inner_text("body") and not page.locator("img").count() and page.title() != "taken"
    with zipfile.ZipFile(f"xtreme-{name}.xlsx") as workbook:
        assert not any(b"<f>" in workbook.read(part) for part in workbook.namelist())


def as_printed(page):
    """The page as it is laid out for A4, on which nothing may be cut off."""
    assert page.pdf(format="A4").startswith(b"%PDF")
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    right_edges = "[...document.querySelectorAll('table, .main-svg')].map(each => each.getBoundingClientRect().right)"
    assert max(page.evaluate(right_edges)) <= page.evaluate("document.body.getBoundingClientRect().right") + 1
    return page


@pytest.fixture(scope="module")
def studied_folder(tmp_path_factory):
    """Six years of a book whose names are hostile, with a study and a validator's pack."""
    book = small_book(2003, 2009)
    obligors = book["obligors"].assign(name="=HYPERLINK(1)" + HOSTILE).replace({"sector": {"Industrials": HOSTILE}})
    scenarios = draw_scenarios(np.random.default_rng(0), 2009).replace({"scenario": {"synthetic base": HOSTILE}})
    with contextlib.chdir(tmp_path_factory.mktemp("studied")):
        load("xtreme.db", book | {"obligors": obligors, "scenarios": scenarios})
        cli("study", "--from", 2004, "--to", 2009, *QUICKLY)
        cli("run", "--as-of", "2009-12-31", *QUICKLY_WITH_FORECAST, "--set", "tier1_capital=1e8")
        cli("approve", 1, "--anyway", "--note", "=1+1" + HOSTILE)
        cli("validate", "--from", 2004, "--to", 2009, *QUICKLY_WITH_FORECAST)
        cli("report")
        return Path.cwd()


@pytest.fixture
def studied(isolated, studied_folder, monkeypatch):
    monkeypatch.chdir(studied_folder)


def test_a_full_report(browser, studied):
    headline = xtreme.query("headline").query("model == 'xtreme_t' and basis == 'ttc' and confidence == 0.99")
    cvar = headline["cvar"].item()
    for width in (1200, 390):
        page = opened(browser, width)
        text = page.inner_text("body")
        assert page.title() == "Credit risk on 2009-12-31"
        assert_text_stays_text(page, "report")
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


def test_the_largest_exposures_are_searched_sorted_and_printed(browser, studied):
    book = xtreme.query("select * from v_book where as_of = '2009-12-31' and ead > 0")
    exposure = book.groupby("obligor_id")["ead"].sum().sort_values()
    page = opened(browser)
    part = page.locator("section", has=page.locator("h2", has_text="Largest exposures"))

    def shown():
        return part.locator("tbody tr:visible td:first-child").all_inner_texts()

    assert shown() == list(exposure.index[::-1])
    for order in (exposure.index[::-1], exposure.index):
        part.get_by_role("button", name="Exposure").click()
        assert shown() == list(order)
    part.get_by_role("searchbox").fill("syn01")
    assert 0 < len(shown()) <= 10 and shown() == [name for name in exposure.index if name.startswith("SYN01")]
    part.get_by_role("searchbox").fill("")
    as_printed(page)
    assert shown() == list(exposure.index[:25]) and not part.get_by_role("searchbox").is_visible()


def test_a_borrowers_page(browser, studied):
    obligor = xtreme.query("largest_contributors", top=1)["obligor_id"].item()
    cli("report", "--obligor", obligor)
    page = opened(browser, name="obligor")
    assert_text_stays_text(page, "obligor")
    assert keys_shown(page) == set() and as_printed(page).locator(".chart .trace").count() >= 4
    history = pd.read_excel("xtreme-obligor.xlsx", sheet_name="History", engine="calamine")[::-1]
    rwa = "select sum(rwa) rwa from v_regulatory_capital where approach = 'foundation' and obligor_id = :id"
    by_date = xtreme.query(f"{rwa} group by as_of order by as_of", id=obligor)["rwa"]
    assert len(by_date) > 1 and list(history["capital"].dropna()) == pytest.approx(list(0.08 * by_date))
    assert f"did you mean {obligor}" in cli("report", "--obligor", obligor.lower(), code=2).err


def test_the_validators_pack(browser, studied):
    page = opened(browser, name="validation")
    assert_text_stays_text(page, "validation")
    findings = page.locator("li").all_inner_texts()
    assert any("Nobody has approved" in each for each in findings) and any("VaR at" in each for each in findings)
    headings = as_printed(page).locator("th").all_inner_texts()
    assert {"Power", "Build"} <= set(headings) and "CreditRisk+" in page.inner_text("body")
    sheets = pd.read_excel("xtreme-validation.xlsx", sheet_name=None, engine="calamine")
    assert sheets["Approvals"]["note"].item() == "=1+1" + HOSTILE
    stored = xtreme.query("select * from v_pd_backtest")
    assert sheets["Every PD test"]["power"].sum() == pytest.approx(stored["power"].sum())


def test_the_frontiers_page(browser, studied):
    cli("optimise", "--bounds", "0:2", "--set", "tier1_capital=1e9", *QUICKLY_WITH_FORECAST)
    page = opened(browser, name="optimised")
    assert_text_stays_text(page, "optimised")
    assert "Today" in page.inner_text(".chart") and keys_shown(as_printed(page)) == set()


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

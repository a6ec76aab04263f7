"""The page's scripts in Chromium, with real pointer and key events."""

import os
import re
from decimal import Decimal

import pytest

from ledmodels import MS, NS, UNKNOWN, US, S
from ledmodels.bulk.log import Finding

from .browser import CHROMIUM, Browser
from .results import page_of, random_result, result_with, traffic_of

# The plot with one pin: where time begins, and a line through each lane.
LEFT, PIN_Y, COMMANDS_Y, VIOLATIONS_Y, LEDS_Y = 104, 46, 80, 106, 120
BLUE, RED, DARK_AMBER = [26, 95, 180], [179, 38, 30], [201, 130, 18]
DARK = [(0, (0,) * 16)]


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if not CHROMIUM:
        stop = pytest.fail if os.environ.get("LEDBENCH_REQUIRE_CHROMIUM") else pytest.skip
        stop("the page's scripts are tested in Chromium: apt-get install chromium")
    browser = Browser(tmp_path_factory.mktemp("profile"))
    yield browser
    browser.close()


def shown(browser):
    """The ends of the view, as the page words them."""
    units = {"s": S, "ms": MS, "us": US, "ns": NS}
    ends = re.findall(r"(-?[0-9.]+) ([mun]?s)\b", browser.text("window"))
    return [int(Decimal(number) * units[unit]) for number, unit in ends]


def x_at(browser, fraction):
    return LEFT + (browser.value("canvas.width") - LEFT) * fraction


def columns(browser, y, colour):
    """Those in which this line of the plot has the colour."""
    line = browser.value(f"[...pen.getImageData(0, {y}, canvas.width, 1).data]")
    return [x for x in range(LEFT, len(line) // 4) if line[4 * x : 4 * x + 3] == colour]


def tip_at(browser, x, y):
    browser.mouse("mouseMoved", x, y)
    return browser.text("tip").split("\n", 1)[1]


@pytest.mark.parametrize(("channels", "levels_ua"), [(80, [0, 19_980]), (16, [0, 1, 100_000])])
def test_the_script_unpacks_the_results_traffic(browser, tmp_path, channels, levels_ua):
    result = random_result(tmp_path, channels, levels_ua)
    browser.open(page_of(result, tmp_path))
    unpacked = browser.value("""{
        const listed = ({ t }, valueOf) => Array.from(t, (t, n) => [`${BigInt(t)}`, valueOf(n)]);
        const { pins: [pin], commands, violations, doubts, advice, currents } = traffic;
        const { ua, word, perWord } = currents;
        const state = (n) => report.channels.map((_, c) => ua(word(n, Math.floor(c / perWord)), c));
        ({
            pin: listed(pin, (n) => pin.level[n]),
            commands: listed(commands, commands.text),
            violations: listed(violations, violations.text),
            doubts: listed(doubts, doubts.text),
            advice: listed(advice, advice.text),
            currents: listed(currents, state),
        })
    }""")
    assert unpacked == {
        name: [[str(int(float(t))), value] for t, value in entries]
        for name, entries in traffic_of(result).items()
    }


def test_a_pyramid_combines_exactly_the_range(browser, tmp_path):
    browser.open(page_of(result_with(tmp_path, US, pin=[(0, 0)], currents=DARK), tmp_path))
    wrong = browser.value("""[1, 16, 17, 256, 300].flatMap((count) => {
        const sum = pyramid(count, (n) => n + 1, (a, b) => a + b);
        const all = [...Array(count).keys()];
        const ranges = all.flatMap((first) => all.slice(first).map((last) => [first, last]));
        return ranges.filter(([a, b]) => sum(a, b) !== ((b + 1) * (b + 2) - a * (a + 1)) / 2);
    }).length""")
    assert wrong == 0


@pytest.mark.parametrize("flicker_ua", [20_000, 5_000], ids=["on or off", "graded"])
def test_nothing_short_vanishes_in_a_busy_pixel(browser, tmp_path, flicker_ua):
    """CLK and LED 0 are always busy. For one step CLK is X, LED 1 is lit and LED 2 is dark."""
    steps, odd = range(30_000), 11_111
    pin = [(n * US, UNKNOWN if n == odd else n & 1) for n in steps]
    leds = ((n % 2 * flicker_ua, 20_000 * (n == odd), 20_000 * (n != odd)) for n in steps)
    currents = [(n * US, state + (0,) * 13) for n, state in enumerate(leds)]
    found = [(odd * US, Finding("rule", ""))]
    result = result_with(tmp_path, 30 * MS, pin=pin, currents=currents, violations=found)
    browser.open(page_of(result, tmp_path))
    x = int(x_at(browser, odd / len(steps)))
    assert columns(browser, PIN_Y, RED) == [x]
    assert columns(browser, VIOLATIONS_Y, RED) == [x - 1, x]
    leds = [columns(browser, LEDS_Y + 26 * n + 20, DARK_AMBER) for n in (1, 2, 3)]
    assert leds == [[x], [x], []]


def test_wheel_drag_keys_and_buttons_move_the_view(browser, tmp_path):
    pulse = [(0, 0), (500 * MS, 1), (500 * MS + 20 * NS, 0)]
    commands = [(n * MS, f"<b>command {n}</b>") for n in range(1000)]
    found = [(t * MS, Finding("rule", "<i>late</i>", 20 * NS, 30 * NS)) for t in (100, 500, 900)]
    result = result_with(tmp_path, S, pin=pulse, currents=DARK, commands=commands, violations=found)
    browser.open(page_of(result, tmp_path))
    middle = x_at(browser, 0.5)
    assert shown(browser) == [0, S]
    assert columns(browser, PIN_Y, BLUE) == [pytest.approx(middle, abs=1)]
    assert browser.text("commands").endswith("<b>command 199</b>\n\tand 800 more: zoom in")
    assert "<i>late</i> [rule] (3 times" in browser.text("faults")

    def goes_to(since_ms, until_ms):
        return shown(browser) == pytest.approx([since_ms * MS, until_ms * MS], abs=2 * MS)

    browser.mouse("mouseWheel", x_at(browser, 0.8), PIN_Y, deltaX=0, deltaY=-200)
    assert goes_to(400, 900)
    for kind, fraction in (("mousePressed", 0.2), ("mouseMoved", 0.6), ("mouseReleased", 0.6)):
        browser.mouse(kind, x_at(browser, fraction), PIN_Y, button="left")
    assert goes_to(200, 700)
    browser.press("ArrowRight")
    assert goes_to(300, 800)
    browser.click("next")
    assert goes_to(400, 650)
    browser.click("previous")
    assert goes_to(0, 250)

    browser.click("fit")
    for _ in range(24):
        browser.press("+")
    # 1 s / 2**24 is 59.6 ns.
    edges = [middle, x_at(browser, 0.5 + 20 / 59.6)]
    assert columns(browser, PIN_Y, BLUE) == pytest.approx(edges, abs=1.5)
    assert tip_at(browser, middle + 9, PIN_Y) == "clk = 1"
    assert tip_at(browser, middle, COMMANDS_Y) == "<b>command 500</b>"
    browser.value("new Promise((done) => setTimeout(done, REST_MS))")
    assert browser.text("commands") == "500.000000 ms\t<b>command 500</b>"


def test_times_far_from_zero_are_exact(browser, tmp_path):
    start = 2**62 + 1
    result = result_with(tmp_path, NS, pin=[(0, 0)], currents=DARK, start=start)
    browser.open(page_of(result, tmp_path))
    assert shown(browser) == [start, start + NS]


def test_a_capture_of_weeks_zooms_only_as_far_as_its_times_are_kept(browser, tmp_path):
    """At 2**61 ps a time is kept to 512 ps."""
    pulse = [(0, 0), (2**61, 1), (2**61 + 102_400, 0)]
    browser.open(page_of(result_with(tmp_path, 2**62, pin=pulse, currents=DARK), tmp_path))
    browser.value("zoom(1e-30)")
    since, until = shown(browser)
    assert until - since == pytest.approx(1024 * NS, abs=2 * NS)
    edges = [x_at(browser, 0.5), x_at(browser, 0.6)]
    assert columns(browser, PIN_Y, BLUE) == pytest.approx(edges, abs=2)


def test_the_end_of_a_long_chain_is_reached_by_scrolling(browser, tmp_path):
    currents = [(0, (0,) * 4096), (US, (0,) * 4095 + (20_000,))]
    browser.open(page_of(result_with(tmp_path, 3 * US, pin=[(0, 0)], currents=currents), tmp_path))
    last_row = LEDS_Y + 511
    assert tip_at(browser, 900, last_row) == "LED U16.OUT15: 0 mA"
    browser.value(
        "new Promise((done) => { $('frame').onscrollend = done; $('frame').scrollTop = 1e5 })"
    )
    assert tip_at(browser, 901, last_row) == "LED U256.OUT15: 20 mA"
    assert columns(browser, last_row, DARK_AMBER) == [pytest.approx(x_at(browser, 1 / 3), abs=1)]

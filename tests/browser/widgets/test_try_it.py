"""Do what each Try it says, to the widget that its chapter makes, and look."""

import re

import nbformat
import numpy as np
import pytest

from tools import ROOT
from traffic_lib import Road, bulk_density, stationary_state, widgets

WORDS = ["two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]
SYMBOLS = {r"\alpha": "alpha", r"\beta": "beta", "L": "length", "p": "noise"}
SYMBOLS |= {"v": "v_max", r"v_{\max}": "v_max"}


def find_live_figures():
    """Map a name such as 02_step to the steps, the widget's call and its caption."""
    found = {}
    for page in ROOT.glob("book/*.ipynb"):
        cells = [cell.source for cell in nbformat.read(page, 4).cells]
        for before, cell, after in zip(cells, cells[1:], cells[2:], strict=False):
            if call := re.search(r"^(\w+)Widget\(.*\Z", cell, re.M | re.S):
                name = f"{page.stem.split('-')[0]}_{call[1].lower()}"
                found[name] = before.partition("> **Try it.**")[2], call[0], after
    return found


LIVE = find_live_figures()


def numbers_in(steps):
    """All that the steps state, in figures or in words. Names of things are not."""
    names = r"^> \d\.|\*\*.*?\*\*|`.*?`|_\d|1-\\beta"
    text = re.sub(names, "", steps, flags=re.M).lower()
    found = re.findall(rf"\d+(?:\.\d+)?|\b(?:{'|'.join(WORDS)})\b", text)
    return [WORDS.index(x) + 2 if x in WORDS else eval(x) for x in found]


@pytest.fixture
def reader(request, show):
    """A reader who must press each button of the Try it, and use each number in it.

    ``reader.told()`` is the next number. So no test has its own copy of one, which
    could be right while the book's was wrong.
    """
    steps, call, _ = LIVE[request.node.name.removeprefix("test_")]
    reader, numbers = show(eval(call, vars(widgets)), moving=True), numbers_in(steps)
    reader.told = lambda: numbers.pop(0)
    yield reader
    assert set(re.findall(r"\*\*(.+?)\*\*", steps)) <= reader.pressed
    assert numbers == []


def test_every_widget_in_the_book_has_a_test_here():
    assert {f"test_{name}" for name in LIVE} <= set(globals())


@pytest.mark.parametrize("name", sorted(set(LIVE) - {"welcome_road"}))
def test_short_steps_stand_above_and_the_caption_has_the_widgets_values(name):
    steps, call, caption = LIVE[name]
    lines = steps.split("\n")[2:]
    assert [line[:5] for line in lines] == ["> 1. ", "> 2. ", "> 3. "]
    assert max(len(line.split()) for line in lines) <= 40
    assert "**Figure " in caption and "press" not in caption.lower()
    widget = eval(call, vars(widgets))
    for symbol, value in re.findall(r"\$([^$=]+)=([\d.]+)\$", caption):
        assert getattr(widget, SYMBOLS[symbol], 2) == float(value)


def jam_share(reader):
    """The share of the cars on the road that are drawn as jammed."""
    free, jam = (reader.sees(0, colour).sum() for colour in ("free", "jam"))
    return jam / max(1, free + jam)


def watch(reader, seconds, look):
    """What the reader sees, once a second."""
    return [reader.wait(1) or look(reader) for _ in range(seconds)]


def heights(reader, picture, colour, count, below=7):
    """The tops of a colour's marks at evenly spaced places, on an axis from 0 to 1."""
    mask = reader.sees(picture, colour)[7:-below, 48:-20]
    columns = ((np.arange(count) + 0.5) / count * mask.shape[1]).astype(int)
    return 1 - mask[:, columns].argmax(axis=0) / len(mask)


def held(reader):
    return reader.number("sites, ")


def test_welcome_road(reader):
    reader.press("Light traffic")
    shares = watch(reader, 40, jam_share)
    assert np.mean(shares) < 0.5 and min(shares) == 0 < max(shares)
    reader.press("Heavy traffic")
    reader.wait(15)
    assert np.mean(watch(reader, 10, jam_share)) > 0.7
    road = Road(reader["length"], reader["alpha"], reader["beta"])
    bars = heights(reader, 1, "grey", road.length)
    assert bars == pytest.approx(stationary_state(road).density(), abs=0.07)


def test_01_ring(reader):
    def add_a_car():
        before = reader.number("the current ")
        reader.press("Add a car")
        reader.wait(8)
        return reader.number("the current ") > before

    best = reader.told()
    while reader.number("") < best:
        assert add_a_car() and held(reader) == 0
    assert not any(add_a_car() for _ in range(reader.told())) and held(reader) > 0
    right_half = reader.sees(0, "ink")[50:240, 450:650]
    reader.press("Try every density")
    assert not right_half.any() and reader.sees(0, "ink")[50:240, 450:650].any()


def test_02_step(reader):
    ways, skipped, chances = reader.told(), reader.told(), {}
    for _ in range(2):
        for coin in ["site 1", "site 2", "site 2", "site 1", "the exit"]:
            chances[reader.says] = reader.number("= ")
            if "enters on site 2" in reader.says:
                assert reader.button(f"coin for site {skipped}").count() == 0
            reader.press(f"coin for {coin}")
    assert len(chances) == ways and sum(chances.values()) == pytest.approx(1)
    reader.press("Room at both ends", "Nothing left to chance")
    assert "certain" in reader.says
    reader.press("Toss the next coins")
    assert reader["configuration"] == "01101001" and "enters" not in reader.says
    reader.press("Move the cars")
    assert "This step has the probability" in reader.says


def test_the_barrier_is_up_just_when_a_car_leaves(show):
    reader = show(widgets.StepWidget())

    def bars_the_way():
        """Whether there is a post just beyond the last site, at a car's height."""
        ink = reader.sees(0, "ink")[74:88]
        end = round(
            reader.button("car on site 8").evaluate("x => x.offsetLeft + x.offsetWidth")
        )
        return ink[:, end + 3 : end + 9].any()

    assert "held at the barrier" in reader.says and bars_the_way()
    reader.press("coin for the exit")
    assert "leaves" in reader.says and not bars_the_way()


def test_02_road(reader):
    shares = watch(reader, 50, jam_share)
    assert min(shares) < 0.3 and max(shares) > 0.7
    bars = heights(reader, 1, "grey", reader["length"])
    assert bars == pytest.approx(np.linspace(bars[0], bars[-1], len(bars)), abs=0.06)
    assert bars[-1] > bars[0] + 0.2
    reader.press("Light traffic", "Heavy traffic", "In between")
    assert (reader["alpha"], reader["beta"]) == (0.375, 0.5)
    reader.slide("beta", reader.told())
    reader.wait(8)
    for alpha in (0.9, 1):
        reader.slide("alpha", alpha)
        assert watch(reader, 2, jam_share) == [0, 0]


def test_03_chain(reader):
    def law():
        return [float(x) for x in re.findall(r"\b[01]{2}: (\S+)", reader.written)]

    reader.press(*["Step"] * reader.told())
    assert law() == pytest.approx(
        np.array([300, 700, 300, 300]) / reader.told(), abs=0.001
    )
    assert {"0.5", "0.125", "0.375", "0.25", "1"} <= set(reader.written.split())
    reader.press("Play")
    for start in ["Start full", "start from 01", "α = β = 1"]:
        reader.wait(15.5)
        assert law() == pytest.approx(np.array([2, 8, 5, 12]) / 27, abs=0.001)
        before = reader.sees(0, "ink")
        reader.wait(0.2)
        assert (reader.sees(0, "ink") != before).any(), "the dots still move"
        reader.press(start)
    reader.wait(20)
    assert "level is 0.500" in reader.says


def test_04_windows(reader):
    reader.press("window at site 5")
    assert reader.widget.locator(".chosen").inner_text() == "1−α"
    assert "α³(1−α) " in reader.says
    reader.toggle(reader.told(), reader.told())
    assert "α³(1−α) " in reader.says and reader["configuration"] != "100100010"
    reader.press("A short gap")
    assert "W = 0." in reader.says and reader.sees(0, "forbidden").any()
    reader.press("Three cars")
    assert "α³(1−α) " in reader.says


def test_05_windows(reader):
    def power():
        return "⁰¹²³⁴⁵⁶⁷⁸".index(re.search(r"\(1−β\)(.)", reader.says)[1])

    reader.press("Full road")
    assert "W = (1−β)" in reader.says and power() == reader.told()
    reader.toggle(reader.told())
    before = power()
    reader.toggle(reader.told())
    assert before - power() == reader.told()
    reader.toggle(reader.told())
    assert "window 000" in reader.says
    reader.press("Full road", "A long gap")
    assert "window 000" in reader.says


def test_06_eden(reader):
    reader.toggle(reader.told())
    assert "Garden of Eden" in reader.says and "0 predecessors" in reader.written
    reader.press("A past that ends")
    assert reader.says.startswith("Transient")
    pasts, steps = reader.widget.get_by_role("button", name="back to"), 0
    while pasts.count() and steps < 9:
        pasts.first.click()
        reader.wait()
        steps += 1
    assert "Garden of Eden" in reader.says and 1 < steps < 9
    reader.press("Three parts")
    assert "Middle part: 100100" not in reader.says
    reader.toggle(reader.told(), reader.told())
    assert "Middle part: 100100" in reader.says


def test_07_matrixproduct(reader):
    routes = reader.number("")
    assert routes == reader.told()
    for route, product in [(3, "F · S1 · J"), (4, "F · αF · S2"), (2, "S2 · βJ · J")]:
        reader.press(f"route {route}")
        assert f"F · {product} · β\u0304J · βJ." in reader.says
    reader.press("Longer middle")
    assert reader.number("") == routes + reader.told()
    reader.press("11 before 00")
    assert "W = 0." in reader.says
    reader.press("Three routes")
    assert reader.written.count("✗") == 2, "each track breaks once"


def verdicts(reader):
    return "".join(re.findall("[✓✗]", reader.written))


def test_07_balance(reader):
    assert len(verdicts(reader)) == reader.told()
    assert reader.number("F/J = ") == reader.told()
    assert verdicts(reader) == "✗" * reader.told()
    reader.press("Next ratio")
    assert reader.number("F/J = ") == reader.told()
    assert verdicts(reader) == "✓" * reader.told() + "✗"
    reader.press("Next ratio")
    assert reader.number("β/α = ") == reader.told() and verdicts(reader) == "✓✓✓"


def test_08_balance(reader):
    reader.drag(0, (0.2, 0.5), (0.6, 0.5))
    assert verdicts(reader) == "✗" * reader.told()
    found = set()
    for _ in range(6):
        reader.press("Next ratio")
        found.add(round(reader["F"] / reader["J"], 3))
        assert verdicts(reader) == "✓✓✗" and reader.says.startswith("The bulk allows")
    assert len(found) == reader.told() and found == {-0.57, 1, 1.474, 4.762}
    reader.drag(0, (0.2, 0.5), (0.34, 0.5))
    assert reader["F"] == 1, "a drag catches on a zero"


def test_09_hexagon(reader):
    assert f"not back at {reader.told()}" in reader.says
    assert reader.number("After ") == reader.told()
    assert reader.number("r3/r1 = ") == pytest.approx(-0.570 / 1.474, abs=0.001)
    reader.press("link r1", "link r3")
    home = reader.says
    assert "after 6 links" in home and "3 λ's and 3 μ's" in home
    reader.press("Start again", "link r1", "link r2", "link r2")
    assert reader.says.startswith("After 1 link you are at r1 = 1.47")
    reader.press("Always turn right")
    assert reader.says == home


def test_10_matrixproduct(reader):
    assert reader.number("") == reader.told()
    assert reader.number("P = ") == reader.told() == round(388 / 8609, 4)
    shares = [round(100 * x / 388) for x in (275, 69, -132, 176)]
    assert re.findall(r"(\S+)%", reader.written.replace("−", "-")) == [
        *map(str, shares)
    ]
    reader.press("route 2")
    assert "multiplies F · S1." in reader.says
    reader.press("Two cars in doubt")
    assert reader.says.startswith("7 routes")
    reader.press("11 before 000")
    assert "W = 0." in reader.says
    reader.press("Four sites")
    assert reader["configuration"] == "0100"


def test_11_spectrum(reader):
    def wall():
        """Its mean place, from 0 at the entrance to 1 at the exit."""
        bars = reader.sees(1, "wall")[:, 48:-20].sum(axis=0)
        return np.average(np.linspace(0, 1, len(bars)), weights=bars)

    places = []
    for alpha in (0.3, 0.38, 0.43):
        reader.drag(0, (0.2, 0.5), (alpha, 0.5))
        places.append(wall())
    assert 1 > places[0] > places[1] > places[2] > 0.55 and "exit" in reader.says
    reader.press("On the line")
    tied = re.findall(r"= (\S+\d)", reader.says)
    assert tied == tied[:1] * reader.told() and wall() == pytest.approx(0.5, abs=0.02)
    reader.press("Jam")
    assert "entrance" in reader.says and wall() < 0.2
    reader.press("Free flow")
    assert "exit" in reader.says


def test_12_covariance(reader):
    def reach():
        return reader.number("to site ") - reader.number("from site ")

    site, near = reader.told(), reader.told()
    reader.press(f"site {site}")
    bars = heights(reader, 1, "grey", 30)
    missing = [k for k, top in enumerate(bars, 1) if top == 1 and k != site]
    assert len(missing) == 2 * near and max(missing) == site + near and reach() <= 10
    reader.press(f"site {reader.told()}", "On the line")
    assert reach() > 24
    for name in ["Free flow", "Jam"]:
        reader.press(name)
        assert reach() < 24


def test_13_phasediagram(reader):
    def profile(colour):
        mask = reader.sees(1, colour)[7:-36, 48:-24]
        solid = mask[2:] & mask[:-2] & mask[1:-1]  # thicker than the dashed levels
        return 1 - solid[:, 4:-4].argmax(axis=0) / len(mask)

    free = profile("free")
    assert np.ptp(free[: len(free) // 2]) < 0.01 < free[-1] - free[0]
    reader.drag(0, (0.3, 0.6), (0.52, 0.6))
    assert reader.says.startswith("Jam")
    reader.press("On the line")
    line = profile("wall")
    assert line == pytest.approx(np.linspace(line[0], line[-1], len(line)), abs=0.02)
    reader.slide("length", reader.told())
    for name, colour in [("Free flow", "free"), ("Jam", "jam")]:
        reader.press(name)
        bulk = bulk_density(reader["alpha"], reader["beta"])
        assert np.mean(abs(profile(colour) - bulk) < 0.02) > 0.95


def test_14_wall(reader):
    def wall():
        return tuple(map(int, re.search(r"= \((\d+), (\d+)\)", reader.says).groups()))

    reader.press("Step")
    for _ in range(12):
        (_, y), said = wall(), reader.says
        reader.press("Step")
        if "will step back" in said:
            assert wall()[1] == y - 1
        elif "will go with" in said:
            assert wall()[0] == y - 1 < wall()[1]
    state, roads = wall(), set()
    for _ in range(3):
        reader.press("New cars")
        roads.add((reader.sees(0, "jam") | reader.sees(0, "free")).tobytes())
    assert wall() == state and len(roads) > 1
    assert sum(reader.sees(0, x).any() for x in ("free", "jam")) == reader.told()
    for name, ends in [("Free flow", [0, 1]), ("Jam", [1, 0]), ("On the line", [1, 1])]:
        reader.press(name)
        visits = reader.sees(1, "wall")[:-38, 48:-20]
        thirds = [part.sum() for part in np.array_split(visits, 3, axis=1)]
        assert [part > 0.15 * sum(thirds) for part in thirds[::2]] == ends
        assert not visits[:7].any(), "no bar is cut off"


def test_14_phasediagram(reader):
    for v_max in range(2, reader.told() + 1):
        assert reader.says.startswith("Free flow")
        reader.slide("v_max", v_max)
    assert reader.says.startswith("Jam")
    reader.press("On the line")
    assert "ξ = ∞" in reader.says
    for name in ["Free flow", "Jam"]:
        reader.press(name)
        assert reader.number("ξ = ") < 10


def test_15_modes(reader):
    def misses():
        """Whether there are pink bars at the entrance, and at the exit."""
        pink = reader.sees(1, "forbidden")[:, 48:-20]
        return [part.sum() > 300 for part in np.array_split(pink, 4, axis=1)[::3]]

    assert misses() == [True, True] and reader.says.startswith("With 1 of 5")
    reader.press("Add the small roots")
    assert misses() == [False, True]
    reader.press("Add the large roots")
    assert misses() == [False, False] and reader.says.count(" 0%") == 2
    reader.open_more()
    reader.slide("v_max", reader.told())
    assert reader.number("With ") == reader.told() and reader.says.count(" 0%") == 2
    reader.press("Main root alone")
    assert reader.says.startswith("With 1 of 9") and reader.number("miss is ") > 0


def test_16_evolution(reader):
    def cars():
        return reader.number("holds "), reader.number("average, ")

    reader.press("Play", "Pause")
    reader.slide("time", reader.told())
    blue = reader.sees(0, "free")[20:, 48:-20].any(axis=0)
    assert np.flatnonzero(blue).max() / len(blue) == pytest.approx(0.5, abs=0.01)
    time = reader.told()
    reader.drag(1, (0.5, 0.9), (0.5, 1 - time / 300))
    assert reader["time"] == time and 0.3 < cars()[1] / cars()[0] < 0.7
    reader.slide("time", reader.told())
    assert cars()[0] == pytest.approx(reader.number("end it holds "), abs=0.15)
    reader.press("On the line")
    reader.slide("time", reader.told())
    assert cars()[0] < 0.75 * reader.number("end it holds ")


def test_17_ring(reader):
    def run(scene):
        """The cars held up at each step, over several tries of the dice."""
        tries = []
        for _ in range(5):
            reader.press(scene)
            tries.append([reader.wait(0.5) or held(reader) for _ in range(24)])
        return np.mean(tries, axis=0)

    busy = run("One driver brakes")
    assert busy[0] == 0 and busy[np.flatnonzero(busy)[0]] == 1
    assert busy[8] > 4 and busy[-1] > 3
    for scene in ["Again, in light traffic", "With quick starters"]:
        passing = run(scene)
        assert 1 <= max(passing) < 3 and passing[-1] < 0.5
    assert run("Nobody brakes hard")[-1] > 2 and "Nagel" in reader.says


def test_18_exclusion(reader):
    def long_road():
        return reader.number("j = ")

    assert "a shock" in reader.written and long_road() == 0.16
    reader.drag(2, (0.2, 0.7), (0.2, 0.95), right=8)
    assert "a fan" in reader.written and long_road() == 0.16
    reader.press("Maximal current")
    for place in [(0.7, 0.7), (1, 0.7), (1, 1)]:
        reader.drag(2, (0.8, 0.8), place, right=8)
        assert long_road() == 0.25 < reader.number("have ")
        assert reader.sees(3, "forbidden")[:60].any(), "the dot is on the peak"
    reader.press("On the line")
    reader.wait(12)
    dots = reader.sees(3, "wall").any(axis=0)
    assert np.sum(np.diff(dots)) / 2 == reader.told() == reader.told()
    bars = heights(reader, 1, "grey", reader["length"])
    assert bars == pytest.approx(np.linspace(0.2, 0.8, len(bars)), abs=0.12)

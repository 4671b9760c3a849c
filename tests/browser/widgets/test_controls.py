"""What holds for every widget, each on a page of its own."""

import re

import pytest

from traffic_lib import predecessors, widgets

every_widget = pytest.mark.parametrize("name", widgets.__all__)

# Returns the controls that change nothing. A set-up is tried after the one before it.
IDLE_CONTROLS = """({ shadowRoot: root }) => {
    const all = (selector) => [...root.querySelectorAll(selector)];
    const drawn = () => {
        frames(1, 0);
        const parts = all("canvas, .readout, table");
        return parts.map((x) => x.toDataURL?.() ?? x.innerHTML).join();
    };
    const isIdle = (control) => {
        const before = drawn();
        if (control.type === "range") {
            const { value, min, max, step } = control;
            control.stepUp(value === max ? -1 : Math.ceil((max - min) / step / 9));
            control.dispatchEvent(new Event("input"));
        } else control.click();
        return drawn() === before;
    };
    const idle = all("input:not([name=pace])").filter(isIdle);
    const setUps = all(".set-ups button");
    isIdle(setUps.at(-1));
    idle.push(...setUps.filter(isIdle));
    return idle.map((control) => control.name || control.textContent);
}"""

# Returns what is wrong at each corner of the sliders' ranges.
CORNERS = """({ shadowRoot: root }) => {
    const faults = [], inputs = [...root.querySelectorAll("input:not([name=pace])")];
    for (let corner = 0; corner < 2 ** inputs.length; corner++) {
        inputs.forEach((input, n) => {
            input.value = (corner >> n) & 1 ? input.max : input.min;
            input.dispatchEvent(new Event("input"));
        });
        written = [];
        frames(2, 100);
        const panel = root.querySelector(".panel");
        const where = inputs.map((input) => `${input.name}=${input.value}`);
        const junk = /NaN|Infinity|undefined|null/.exec(panel.textContent + written);
        if (junk) faults.push(`${where}: ${junk}`);
        if (panel.scrollWidth > panel.clientWidth) faults.push(`${where}: too wide`);
    }
    return faults;
}"""


@every_widget
def test_every_control_changes_the_picture_and_no_corner_breaks_it(show, name):
    reader = show(getattr(widgets, name)(), width=350)
    if reader.button("More").is_visible():
        reader.open_more()
    assert reader.widget.evaluate(IDLE_CONTROLS) == []
    assert reader.widget.evaluate(CORNERS) == []
    unnamed = ":is(canvas, button:empty):not([aria-label]), :not(label) > input"
    assert reader.widget.locator(unnamed).count() == 0
    assert reader.widget.locator(".panel > .sliders input").count() <= 2


@every_widget
def test_no_set_up_changes_the_height_of_a_picture(show, name):
    reader = show(getattr(widgets, name)())
    heights = "w => [...w.shadowRoot.querySelectorAll('canvas')].map((x) => x.height)"
    before = reader.widget.evaluate(heights)
    for text in reader.widget.locator(".set-ups button").all_text_contents():
        reader.press(text)
        assert reader.widget.evaluate(heights) == before


def test_every_predecessor_can_be_reached(show):
    word = "00010010010010011010"
    reader, seen = show(widgets.EdenWidget(configuration=word)), set()
    for _ in range(9):
        pasts = reader.widget.get_by_role("button", name="back to")
        seen.update(pasts.evaluate_all("all => all.map((x) => x.ariaLabel.slice(8))"))
        reader.press("Other predecessors")
    assert seen == set(predecessors(word)) and len(seen) > 10


@pytest.mark.parametrize(
    "name", ["Balance", "Eden", "MatrixProduct", "Step", "Windows"]
)
def test_a_road_is_written_by_keyboard_and_by_finger(show, name):
    widget = getattr(widgets, f"{name}Widget")(configuration="000000")
    reader = show(widget, width=350, has_touch=True)
    reader.button("car on site 1").focus()
    for key in ["Space", "ArrowRight", "ArrowRight", "Enter"]:
        reader.page.keyboard.press(key)
        reader.wait()
    reader.button("car on site 6").tap()
    assert reader["configuration"] == "101001"
    assert reader.widget.locator("[aria-label^=car][tabindex='0']").count() == 1


def test_the_focus_survives_a_journey_into_the_past(show):
    reader = show(widgets.EdenWidget())
    reader.widget.get_by_role("button", name="back to").first.press("Enter")
    reader.wait()
    assert reader.widget.locator(".spots :focus").count() == 1


def test_a_finger_moves_the_point(show):
    reader = show(widgets.PhaseDiagramWidget(), width=350, has_touch=True)
    reader.widget.locator("canvas").first.tap(position={"x": 280, "y": 200})
    reader.wait()
    assert reader.says.startswith("Jam.") and reader["alpha"] > 0.9


def test_a_slider_catches_on_the_line(show):
    reader = show(widgets.WallWidget(alpha=0.385, beta=0.6, v_max=3))
    seen = []
    for _ in range(2):
        reader.slide("alpha", "ArrowRight")
        seen.append(reader["alpha"])
    assert seen == pytest.approx([0.392, 0.395], abs=1e-12)


@pytest.mark.parametrize("pace", [1, 60])
def test_play_pause_and_pace(show, pace):
    reader = show(widgets.RoadWidget(pace=pace))
    start = reader.number("Step ")
    reader.wait(1)
    assert reader.number("Step ") == start, "with reduced motion, nothing moves unasked"
    assert reader.sees(0, "free").any(), "but there are cars to see"
    for name in ["Play", "Pause"]:
        reader.press(name)
        reader.wait(2)
    assert reader.number("Step ") - start == pytest.approx(2 * pace, abs=1)


def test_a_widget_plays_only_while_on_screen(show):
    reader = show(widgets.RoadWidget(), moving=True)
    start = reader.number("Step ")
    reader.wait(1)
    before = reader.number("Step ")
    reader.widget.evaluate("widget => widget.style.marginTop = '200vh'")
    reader.page.wait_for_function(
        "!document.querySelector('[data-state]').panel.onScreen", polling=10
    )
    reader.wait(1)
    assert reader.number("Step ") == before > start + 10


def test_two_widgets_of_one_kind_keep_their_own_state(browser):
    page = browser.new_page()
    pair = [widgets.SpectrumWidget(alpha=alpha) for alpha in (0.1, 0.2)]
    page.set_content("".join(widget._html() for widget in pair))
    page.locator("[name=alpha]").first.press("End")
    page.evaluate("new Promise(requestAnimationFrame)")
    texts = " ".join(page.locator(".readout").all_text_contents())
    assert re.search("at the entrance.*at the exit", texts)
    page.close()

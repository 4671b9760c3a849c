"""The phase diagram widget at L = 1000: solving and redrawing, in Chromium"""

import numpy as np
from playwright.sync_api import sync_playwright

from benchmarks.timing import report
from tools.chromium import MISSING, find_chromium
from traffic_lib.widgets import PhaseDiagramWidget

# One new alpha in each frame, as in a drag. Reading a pixel back makes the browser
# finish its drawing before the clock stops.
SWEEP_ALPHA = """async ({ panel, shadowRoot }) => {
    const times = [];
    for (let n = 1; n < 200; n++) {
        await new Promise(requestAnimationFrame);
        const began = performance.now();
        panel.values.alpha = n / 200;
        panel.paint();
        for (const canvas of shadowRoot.querySelectorAll("canvas")) {
            canvas.getContext("2d").getImageData(0, 0, 1, 1);
        }
        times.push(performance.now() - began);
    }
    return times;
}"""


def run() -> None:
    executable = find_chromium()
    if executable is None:
        print(f"  Skipped. {MISSING}")
        return
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable)
        for v_max in range(1, 6):
            page = browser.new_page()
            page.set_content(PhaseDiagramWidget(length=1000, v_max=v_max)._html())
            times = page.locator("traffic-phase-diagram").evaluate(SWEEP_ALPHA)
            page.close()
            median, slow = np.percentile(times, [50, 95])
            what = f"v_max = {v_max}: median and 95th percentile"
            report(what, f"{median:.1f}, {slow:.1f} ms", "16 ms", slow <= 16)
        browser.close()

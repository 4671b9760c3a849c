"""Opening a long chapter in Chromium, with the processor slowed fourfold"""

import argparse
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from typing import NamedTuple

from playwright.sync_api import Browser, ViewportSize, sync_playwright

from benchmarks.timing import report
from tools import ROOT
from tools.chromium import MISSING, find_chromium
from tools.page_checks import PHONE_WIDTH
from tools.serve import served

SITE = ROOT / "_build" / "html"
CHAPTERS = ("09-the-two-ends", "14-the-domain-wall", "16-time-and-fluctuations")
SCREENS: dict[str, ViewportSize] = {
    "laptop": {"width": 1366, "height": 768},
    "phone": {"width": PHONE_WIDTH, "height": 800},
}
SLOWDOWN = 4

# The sum of all shifts is never less than the "cumulative layout shift" of Web Vitals.
WATCH = """
window.seen = { shift: 0, longest: 0, lastTaskEnd: 0 };
new PerformanceObserver((list) => {
  for (const entry of list.getEntries()) {
    if (entry.entryType === "layout-shift") seen.shift += entry.value;
    else {
      seen.longest = Math.max(seen.longest, entry.duration);
      seen.lastTaskEnd = entry.startTime + entry.duration;
    }
  }
}).observe({ entryTypes: ["layout-shift", "longtask"] });
"""
# A page is open once it has loaded and has gone a second without a long task.
SETTLE = """async () => {
  do await new Promise((resolve) => setTimeout(resolve, 250));
  while (performance.now() < seen.lastTaskEnd + 1000 && performance.now() < 60000);
  return seen;
}"""
NO_WIDGETS = "customElements.define = () => {};"


class Opening(NamedTuple):
    busy: float  # seconds for which the main thread ran tasks
    longest: float  # seconds, or 0 if no task took 50 ms
    shift: float


def _open(browser: Browser, address: str, screen: str, widgets: bool) -> Opening:
    """Open a page with an empty cache."""
    with browser.new_page(viewport=SCREENS[screen]) as page:
        page.add_init_script(WATCH + ("" if widgets else NO_WIDGETS))
        devtools = page.context.new_cdp_session(page)
        devtools.send("Emulation.setCPUThrottlingRate", {"rate": SLOWDOWN})
        # The thread's own clock stops while another program has the core.
        devtools.send("Performance.enable", {"timeDomain": "threadTicks"})
        response = page.goto(address, timeout=120_000)
        if response is None or not response.ok:
            raise FileNotFoundError(address)
        seen = page.evaluate(SETTLE)
        metrics = devtools.send("Performance.getMetrics")["metrics"]
    busy = next(m["value"] for m in metrics if m["name"] == "TaskDuration")
    return Opening(busy, seen["longest"] / 1000, seen["shift"])


def _summary(openings: list[Opening]) -> Opening:
    """Return the median times and the worst shift."""
    busy, longest, shift = zip(*openings, strict=True)
    return Opening(median(busy), median(longest), max(shift))


def _report(name: str, ours: Opening, other: Opening | None = None) -> None:
    def times(opening: Opening) -> str:
        return f"{opening.busy:.2f}, {opening.longest:.2f} s"

    report(f"{name}: busy, longest task", times(ours))
    report("  layout shift", f"{ours.shift:.3f}", "under 0.1", ours.shift < 0.1)
    if other:
        report("  the other site: busy, longest task", times(other))
        report("  the other site: layout shift", f"{other.shift:.3f}")
        ratio = ours.busy / other.busy
        report(
            "  busy, against the other", f"{ratio:.2f}", "at most 1/3", ratio <= 1 / 3
        )


def run(
    other: Path | None = None,
    chapters: tuple[str, ...] = CHAPTERS,
    repeats: int = 3,
    widgets: bool = True,
) -> None:
    executable = find_chromium()
    if executable is None or not (SITE / "index.html").exists():
        print(f"  Skipped. {'The book is not built.' if executable else MISSING}")
        return
    with ExitStack() as stack:
        sites = [stack.enter_context(served(s)) for s in (SITE, other) if s]
        playwright = stack.enter_context(sync_playwright())
        browser = playwright.chromium.launch(executable_path=executable)
        for chapter in chapters:
            pages = [f"{site}book/{chapter}.html" for site in sites]
            for screen in SCREENS:
                # The sites take turns, so that a busy spell slows both.
                rounds = [
                    [_open(browser, page, screen, widgets) for page in pages]
                    for _ in range(repeats)
                ]
                results = map(_summary, map(list, zip(*rounds, strict=True)))
                _report(f"Chapter {int(chapter[:2])} on a {screen}", *results)


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m benchmarks.pages", description=__doc__)
    parser.add_argument("other", nargs="?", type=Path, help="a built site to compare")
    parser.add_argument("--chapters", nargs="+", default=CHAPTERS, metavar="NN-NAME")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--no-widgets", dest="widgets", action="store_false")
    run(**vars(parser.parse_args()))

"""From the click on "Run in your browser" to chapter 4's first figure, in Chromium"""

import argparse
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, sync_playwright

from benchmarks.pages import SITE
from benchmarks.timing import report
from tools.chromium import find_chromium
from tools.serve import served

NOTEBOOK = "window.jupyterapp?.shell.currentWidget"
RUN_ALL = f"""async () => {{
  await {NOTEBOOK}.sessionContext.ready;
  jupyterapp.commands.execute("notebook:run-all-cells");
}}"""
HAS_A_FIGURE = f"""[...{NOTEBOOK}.model.cells]
  .flatMap((cell) => cell.outputs?.toJSON() ?? [])
  .some((output) => output.data?.["image/png"])"""


def _first_figure(browser: Browser, site: str) -> float:
    """Return the seconds with an empty cache, if Run All is chosen at once."""
    with browser.new_context() as context:
        context.set_default_timeout(180_000)
        page = context.new_page()
        page.goto(f"{site}book/04-free-flow.html")
        page.wait_for_timeout(3000)  # The page's own opening is not what we measure.
        start = time.perf_counter()
        with context.expect_page() as opened:
            page.get_by_role("link", name="Run in your browser").click()
        opened.value.wait_for_function(f"{NOTEBOOK}?.context?.isReady", polling=100)
        opened.value.evaluate(RUN_ALL)
        opened.value.wait_for_function(HAS_A_FIGURE, polling=100)
        return time.perf_counter() - start


def run(other: Path | None = None, repeats: int = 3) -> None:
    executable, sites = find_chromium(), [site for site in (SITE, other) if site]
    if executable is None or not all((site / "pyodide").exists() for site in sites):
        print("  Skipped. It needs Chromium, and a site that was built with --pyodide.")
        return
    with ExitStack() as stack:
        addresses = [stack.enter_context(served(site)) for site in sites]
        playwright = stack.enter_context(sync_playwright())
        browser = playwright.chromium.launch(executable_path=executable)
        # The sites take turns, so that a busy spell slows both.
        rounds = [
            [_first_figure(browser, a) for a in addresses] for _ in range(repeats)
        ]
    ours, *others = map(median, zip(*rounds, strict=True))
    report("To the first figure", f"{ours:.1f} s")
    for theirs in others:
        report("  the other site", f"{theirs:.1f} s")
        report(
            "  against the other", f"{ours / theirs:.2f}", "half", ours <= theirs / 2
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        "python -m benchmarks.notebook", description=__doc__
    )
    parser.add_argument("other", nargs="?", type=Path, help="a built site to compare")
    parser.add_argument("--repeats", type=int, default=3)
    run(**vars(parser.parse_args()))

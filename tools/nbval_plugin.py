"""A pytest plugin: nbval compares all that `refresh` stores, and nothing else."""

from typing import Any

import pytest

from tools import KERNEL_ENVIRONMENT


@pytest.hookimpl(wrapper=True)
def pytest_runtest_setup(item: pytest.Item) -> Any:
    with pytest.MonkeyPatch.context() as patch:
        if item.path.suffix == ".ipynb":
            # The kernel starts during set-up, and inherits this environment.
            for variable, value in KERNEL_ENVIRONMENT.items():
                patch.setenv(variable, value)
        return (yield)


def pytest_collectstart(collector: Any) -> None:
    if hasattr(collector, "skip_compare"):
        # A widget's text/html is its script; the browser tests look after that.
        collector.skip_compare += ("text/html", "image/svg+xml", "stderr")
        # A figure's size in pixels moves with the version of Matplotlib.
        collector.sanitize_patterns[r"<Figure size \S+"] = "<Figure"

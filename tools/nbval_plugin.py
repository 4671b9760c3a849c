"""A pytest plugin: nbval compares all that `refresh` stores, and nothing else."""

import os
from typing import Any
from unittest.mock import patch

import pytest

from tools import ROOT, cut_start_up_time
from tools.environment import kernel_environment

cut_start_up_time()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_setup(item: pytest.Item) -> Any:
    if item.path.suffix != ".ipynb":
        return (yield)
    environment = kernel_environment()
    if item.path.parent == ROOT / "book":  # The build has drawn these figures already.
        environment["SKIP_FIGURES"] = "1"
    # The kernel starts during set-up, and inherits this environment.
    with patch.dict(os.environ, environment, clear=True):
        return (yield)


def pytest_collectstart(collector: Any) -> None:
    if hasattr(collector, "skip_compare"):
        # A widget's text/html is its script; the browser tests look after that.
        collector.skip_compare += ("text/html", "image/svg+xml", "stderr")
        # A figure's size in pixels moves with the version of Matplotlib.
        collector.sanitize_patterns[r"<Figure size \S+"] = "<Figure"

"""What was written against a release still works.

The data beside this file were recorded with commit 711a101, and those in a folder with
the commit that names it. Never record them again: a later release adds a folder.
"""

import json
import pkgutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
import sympy

import make
import traffic_lib
from tests.released.surface import describe
from tools import ROOT
from traffic_lib import normalisation, representations

HERE = Path(__file__).parent
RELEASES = {"711a101": HERE, "e1ec127": HERE / "e1ec127"}
HANDOUTS = [
    pytest.param(path, id=f"{commit}-{path.stem}")
    for commit, folder in RELEASES.items()
    for path in sorted(folder.glob("handouts/*"))
]


def stored(path):
    return json.loads(path.read_text(encoding="utf-8"))


def entries(file):
    return [
        pytest.param(key, value, id=f"{commit}-{key}")
        for commit, folder in RELEASES.items()
        for key, value in stored(folder / file).items()
    ]


def assert_accepts(now, before):
    """Old parameters keep their names, places and defaults; new ones are optional."""
    assert [p for p in before if p not in now] == []
    by_place = [p for p in before if p[1] == "POSITIONAL_OR_KEYWORD"]
    assert now[: len(by_place)] == by_place
    assert all(p[2] or p[1].startswith("VAR") for p in now if p not in before)


@pytest.mark.parametrize(("name", "before"), entries("names.json"))
def test_a_released_name_takes_its_released_arguments(name, before):
    now = describe(pkgutil.resolve_name(name))
    assert now.get("value") == before.get("value")
    assert set(now.get("traits", [])) >= set(before.get("traits", []))
    assert_accepts(now.get("parameters", []), before.get("parameters", []))
    for method, parameters in before.get("methods", {}).items():
        assert_accepts(now["methods"][method], parameters)
    module, member = name.split(":")
    assert member in sys.modules[module].__all__


@pytest.mark.parametrize(("call", "before"), entries("results.json"))
def test_a_released_call_gives_its_released_result(call, before):
    names = {"np": np, "sympy": sympy, "Fraction": Fraction, **vars(traffic_lib)}
    names.update(normalisation=normalisation, representations=representations)
    names["a"], names["b"] = sympy.symbols("a b")
    result = eval(call, names)
    if isinstance(result, dict):
        result = list(result.items())
    flat = np.array(result, dtype=object).ravel().tolist()
    found = [x if isinstance(x, float) else str(x) for x in flat]
    assert found == [
        x if isinstance(x, str) else pytest.approx(x, rel=1e-10, abs=1e-15)
        for x in before
    ]


@pytest.mark.parametrize("path", HANDOUTS)
def test_a_released_handout_passes_its_checks_once_answered(path, monkeypatch, capsys):
    monkeypatch.setattr(plt, "show", lambda: plt.close("all"))
    answers, names = stored(path.parents[1] / "answers.json"), {"__name__": "__main__"}
    with plt.rc_context():
        for cell in stored(path)["cells"]:
            if cell["cell_type"] == "code":
                task = cell["metadata"].get("nbgrader", {}).get("grade_id")
                exec(answers.get(f"{path.stem}:{task}", "".join(cell["source"])), names)
    assert "passes these checks" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("command", "options"),
    {
        "book": "--pyodide",
        "serve": "--port",
        "pdf": "",
        "refresh": "--numbers-only",
        "preview": "--dark --phone",
        "release": "--course",
        "grade": "--seconds --memory-mb --output-mb --rerun --semicolons --encoding "
        "--course --due --jobs --unpack-mb --roster --column",
        "gradebook": "--roster --column --semicolons --encoding --course",
    }.items(),
)
def test_a_released_command_takes_its_released_options(command, options):
    assert {"test", "lab", "bench"} <= set(make.COMMANDS)
    program = [sys.executable, "-m", *make.COMMANDS[command], "--help"]
    usage = subprocess.check_output(program, cwd=ROOT, text=True)
    assert [option for option in options.split() if option not in usage] == []

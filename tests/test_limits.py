"""Oversized requests are refused before any memory or time is spent on them."""

import re
import subprocess
import sys
from fractions import Fraction

import pytest
import sympy

from tools import ROOT
from traffic_lib import (
    Ring,
    Road,
    count_recurrent,
    evolve,
    garden_of_eden_states,
    measure,
    relaxation_time,
    simulate,
)

PROGRAM = """
from fractions import Fraction
import resource
import sympy
from traffic_lib import *
from traffic_lib.normalisation import *
from traffic_lib.representations import *
from traffic_lib.ring import *

with open("/proc/self/statm") as status:
    room = int(status.read().split()[0]) * resource.getpagesize() + 2**29
resource.setrlimit(resource.RLIMIT_AS, (room, room))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

a, b = sympy.symbols("a b")
vast, half = Road(10**12, 0.3, 0.6), Fraction(1, 2)
for request in [
    lambda: configurations(40),
    lambda: transition_matrix(Road(40, 0.3, 0.6)),
    lambda: stationary_state(Road(40, 0.3, 0.6), "enumeration"),
    lambda: stationary_state(vast, "enumeration"),
    lambda: stationary_state(vast, "matrix_product"),
    lambda: stationary_state(vast),
    lambda: stationary_state(Road(1000, a, b)),
    lambda: stationary_state(Road(1000, a, b), "matrix_product"),
    lambda: stationary_state(Road(10**5, half, half)),
    lambda: stationary_state(Road(1000, 0.3, 0.6)).sample(10**9),
    lambda: simple_representation(a, b).partition_function(1000),
    lambda: partition_function(10**20, 0.3, 0.6),
    lambda: garden_of_eden_states(40),
    lambda: count_garden_of_eden(10**9),
    lambda: count_recurrent(10**9),
    lambda: predecessors("000011001" * 200 + "1"),
    lambda: wall_distribution(vast),
    lambda: evolve(vast, 1),
    lambda: evolve(Road(1000, 0.3, 0.6), 10**9),
    lambda: relaxation_time(vast),
    lambda: current_variance(vast),
    lambda: current_generating_function(vast, 1),
    lambda: stationary_state(Road(40, 0.3, 0.6)).law(),
    lambda: simulate(Road(10**6, 0.3, 0.6), 10**6),
    lambda: simulate(Ring(10**12, 5), 1),
    lambda: measure(vast, 1),
    lambda: measure(Road(1000, 0.3, 0.6), 10**12),
    lambda: relaxing_current(0.5, 10**20),
    lambda: phase(0.3, 0.6, v_max=10**9),
]:
    try:
        request()
    except ValueError as refusal:
        print("refused:", refusal)
    else:
        print("accepted: line", request.__code__.co_firstlineno)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are set the Linux way")
def test_every_refusal_comes_within_half_a_gigabyte():
    lines = subprocess.check_output(
        [sys.executable, "-c", PROGRAM], text=True
    ).splitlines()
    names_a_limit = "refused: .*(the limit is|must be an integer from|too many pred)"
    assert [line for line in lines if not re.match(names_a_limit, line)] == []
    assert len(lines) == PROGRAM.count("lambda:")


@pytest.mark.parametrize(
    ("row", "call"),
    [
        ("`measure`", lambda: measure(Road(10**6, 0.3, 0.6), 1)),
        ("`evolve`: steps", lambda: evolve(Road(3, 0.3, 0.6), 10**9)),
        ("`evolve`: steps", lambda: evolve(Road(3, Fraction(1, 2), 1), 10**9)),
        ("`evolve`: steps", lambda: evolve(Road(3, sympy.Symbol("a"), 1), 10**9)),
        ("`relaxation_time`,", lambda: relaxation_time(Road(10**9, 0.3, 0.6, 20))),
        ("`configurations`;", lambda: garden_of_eden_states(40)),
        ("`configurations`;", lambda: count_recurrent(10**9)),
        ("`sample`, `simulate`", lambda: simulate(Ring(10**12, 5), 1)),
    ],
)
def test_the_manual_gives_the_limit_that_a_refusal_names(row, call):
    with pytest.raises(ValueError, match="the limit is") as refusal:
        call()
    limit = re.search(r"the limit is ([\d,]+)\.", str(refusal.value))[1]
    manual = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
    rows = [line for line in manual.splitlines() if line.startswith(f"| {row}")]
    assert re.search(rf"(?<![\d,]){limit}(?!,?\d)", "".join(rows))

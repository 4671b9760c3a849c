"""What the assignments tell a student who slips, and the person who marks."""

import ast
import math
import re
import tomllib
from collections import Counter
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.optimize import brentq

import traffic_lib
from course import ROOT
from course.hand_out.assignment import assignment_names, load_assignment
from course.run.examiner import Examiner, Verdict
from traffic_lib import Ring, Road, core, stationary_state

COURSE = ROOT / "assignments"
ASSIGNMENTS = {name: load_assignment(COURSE, name) for name in assignment_names(COURSE)}
TASKS = [(name, t.name) for name, a in ASSIGNMENTS.items() for t in a.of_kind("test")]
SLIPS = tomllib.loads(Path(__file__).with_name("slips.toml").read_text("utf-8"))

# Right answers that lean on the library, as changes to the model.
HELPED = [
    ("ps2", "matrix", 'f"{row:0{length}b}" -> traffic_lib.configurations(length)[row]'),
    ("ps2", "matrix", "next_law( -> traffic_lib.core.successors("),
    (
        "ps3",
        "product-state",
        "int(word[i : i + v_max], 2) -> "
        "int(traffic_lib.core.windows(word, v_max - 1)[i], 2)",
    ),
    (
        "ps3",
        "avoidance",
        "transfer(lambda w, r: 0 if word in w else weight(w, r), rate, v_max) -> "
        "traffic_lib.core.transfer_matrix({w: (word not in w) * weight(w, rate) "
        "for w in traffic_lib.configurations(v_max + 1)})",
    ),
    ("ps4", "reader", "v_max + 1 -> len(traffic_lib.eden.forbidden_words(v_max)) + 1"),
    ("ps5", "site-matrix", "free * -> traffic_lib.core.p_free(window, a) *"),
    ("ps5", "site-matrix", "jam * -> traffic_lib.core.p_jam(window, b) *"),
    (
        "ps5",
        "number-law",
        "/= abs(vectors).max() -> = traffic_lib.core.rescaled(vectors)",
    ),
    (
        "ps6",
        "coexistence",
        "free_stream(alphas)[2] -> traffic_lib.phases.free_current(Road(3, alphas, 1))",
    ),
]


def changed(source, change):
    """Return an answer after a change, which is written as in slips.toml."""
    if " -> " in change:
        new = source.replace(*change.split(" -> "), 1)
    else:
        function, statement = change.split(": ", 1)
        new = re.sub(rf"def {function}\(.*", rf"\g<0>\n    {statement}", source)
    assert new != source, f"{change} changes nothing"
    return new


class Desk:
    """The model solution, run as a student's up to one cell."""

    def __init__(self, assignment, cell):
        parts = ASSIGNMENTS[assignment].parts
        parts = parts[: [part.name for part in parts].index(cell) + 1]
        self.cell, self.names = parts[-1], {}
        self.examiner = Examiner(parts, self.names)
        for part in parts:
            if part.kind == "given" and not part.is_plot:
                self.examiner.give(part.name)
            elif part.kind == "answer":
                exec(part.source, self.names)
                self.answer = part.source

    def verdict(self, change):
        exec(changed(self.answer, change), self.names)
        return self.examiner.test(self.cell.name)

    def spoilt(self, spoil):
        """Yield each function's verdict, when what it returns is spoilt."""
        for name in [node.name for node in ast.parse(self.answer).body]:
            model = self.names[name]
            self.names[name] = lambda *arguments, f=model: spoil(f(*arguments))
            yield self.examiner.test(self.cell.name)
            self.names[name] = model


@pytest.mark.parametrize(("assignment", "task"), TASKS)
def test_each_slip_gets_its_hint(assignment, task):
    desk = Desk(assignment, task)
    for hint, slips in SLIPS[assignment][task].items():
        for slip in slips:
            verdict = desk.verdict(slip)
            assert verdict.error, slip
            assert verdict.hint.startswith(hint) if hint else not verdict.hint, slip


@pytest.mark.parametrize(("assignment", "task"), TASKS)
def test_a_missing_return_gets_no_hint_about_values(assignment, task):
    for verdict in Desk(assignment, task).spoilt(lambda result: None):
        assert verdict.error and verdict.hint in ("", "Return a list.")


@pytest.mark.parametrize(
    ("assignment", "task"),
    [task for task in TASKS if task[1] != "ring-list"],  # its length is the answer
)
def test_a_result_one_entry_short_gets_no_hint_about_values(assignment, task):
    def shortened(result):
        return result[:-1] if isinstance(result, list | tuple | np.ndarray) else result

    for verdict in Desk(assignment, task).spoilt(shortened):
        assert not verdict.hint or "shape" in verdict.hint


@pytest.mark.parametrize("assignment", ASSIGNMENTS)
@pytest.mark.parametrize(
    ("got", "wanted", "ending"),
    [
        ([1, 3], [1, 2], "but got [1, 3]. The hint."),
        ([1], [1, 2], "but got [1]. The shape is wrong."),
        ([1, 1], 1, "but got [1, 1]. The shape is wrong."),
        (None, 1, "but got None."),
    ],
)
def test_the_notebook_gives_a_hint_only_for_wrong_values(
    assignment, got, wanted, ending
):
    expect = Desk(assignment, "imports").names["expect"]
    with pytest.raises(AssertionError, match=re.escape(ending) + "$"):
        expect(got, wanted, "The hint.")


@pytest.mark.parametrize(("assignment", "task", "change"), HELPED)
def test_a_helper_costs_nothing_in_its_task_or_a_later_one(assignment, task, change):
    desk = Desk(assignment, task)
    assert desk.verdict(change) == Verdict()
    tasks = [name for owner, name in TASKS if owner == assignment]
    for later in tasks[tasks.index(task) + 1 :]:
        other = Desk(assignment, later)
        exec(changed(desk.answer, change), other.names)
        assert other.examiner.test(later) == Verdict(), later


@pytest.mark.parametrize(
    ("assignment", "task", "change"),
    [
        ("ps2", "next-law", "next_law: traffic_lib.core.successors(word, alpha, beta)"),
        ("ps3", "windows", "free_window: traffic_lib.core.p_free(window, alpha)"),
        ("ps3", "transfer-matrix", "transfer: traffic_lib.core.transfer_matrix({})"),
        ("ps4", "ring-list", "ring_gardens: traffic_lib.eden.forbidden_words(v_max)"),
        ("ps6", "free", "free_stream: traffic_lib.phases.free_current(0.5)"),
    ],
)
def test_one_tasks_helper_is_refused_where_it_is_the_answer(assignment, task, change):
    assert Desk(assignment, task).verdict(change).error == "LibraryUsed"


@pytest.mark.parametrize("assignment", ASSIGNMENTS.values(), ids=ASSIGNMENTS)
def test_the_opening_names_what_the_checks_allow(assignment):
    allowed = {"Road", "configurations", "windows"}
    for test in assignment.of_kind("test"):
        # One list, so that no hidden check refuses what the visible ones let pass.
        (names,) = set(re.findall(r"own_work\((.*)\)", test.source))
        allowed |= set(re.findall(r"\w+", names))
    (sentence,) = re.findall(r"may use only (.*?)\. ", assignment.parts[0].source)
    assert set(re.findall(r"(\w+)`", sentence)) == allowed


# Each of the following takes this year's numbers and the model's functions, and yields
# the figures of one model answer, found by another route than that answer's.


def fraction(number):
    return Fraction(number).limit_denominator(1000)


def ps1_one_detector(year):
    ring, start = Ring(year.LENGTH, 1, v_max=year.V_MAX), np.eye(year.LENGTH, dtype=int)
    run = traffic_lib.simulate(ring, year.LENGTH, seed=0, initial=start[1])
    sites = np.flatnonzero(run.any(axis=0)) + 1
    yield rf"${sites[0]}, {sites[1]}, \dots, {sites[-1]}$"


def ps1_hysteresis(year):
    length, cars = year.LENGTH, year.LENGTH // 2
    run = [(np.arange(cars) + 1, np.zeros(cars, dtype=int))]
    for _ in range(2 * (year.DELAY + 1) * length):
        run.append(year.slow_step(*run[-1], length, year.V_MAX, year.DELAY))
    settled = np.array([sites for sites, _ in run[len(run) // 2 :]])
    current = (np.diff(settled, axis=0) % length).mean() * cars / length
    yield f"= 1/{year.gaps(settled[-1], length).max() + 1}$"
    yield rf"j = (1-\rho)/{(1 - cars / length) / current:.3g}$"


def ps1_plateau(year):
    length, steps = year.LENGTH, year.LENGTH * year.HEADWAY
    start = np.arange(length // 2) + 1
    run = year.toll_history(start, length, year.V_MAX, year.HEADWAY, 2 * steps)[steps:]
    current = (np.diff(run, axis=0) % length).sum() / length / steps
    density = np.bincount(run[1:].ravel())[1:] / steps
    queue = np.count_nonzero(density == density[-1])
    free, jam = fraction(density[: year.V_MAX].mean()), fraction(density[-1])
    yield f"height ${fraction(current)}$, and runs from ${free}$ to ${jam}$"
    yield f"$x = {Fraction(queue, length)}$: the queue covers {queue} sites"
    yield f"to site {length - queue + 1}."


def ps2_nearly_shut(year):
    density = stationary_state(
        Road(year.LENGTH, year.ALPHA, 1e-6, year.V_MAX)
    ).density()
    yield f"${(1 - density[0]) / 1e-6:.1f}$"


def ps2_elimination_proof(year):
    heights = []
    for x in 10.0 ** -np.arange(3, 14):
        road = year.LENGTH, year.ALPHA * x, year.BETA * x, year.V_MAX
        found = year.profile(year.solve_directly(year.build_matrix(*road)), year.LENGTH)
        heights.append(x * abs(found - stationary_state(Road(*road)).density()).max())
    assert 1e-17 < np.median(heights) < 1e-15
    yield "a factor of ten of $10^{-16}/x$"


def ps2_memory(year):
    road = Road(year.LENGTH, year.ALPHA, year.BETA, year.V_MAX)
    law = np.array([*stationary_state(road).law().values()])
    matrix, last = traffic_lib.transition_matrix(road), np.arange(len(law)) % 2
    later = centred = last - law @ last
    variance = law @ centred**2
    for _ in range(1000):
        later = matrix @ later
        variance += 2 * law @ (centred * later)
    yield rf"$\sigma^2 = {variance:.2f}$"
    yield f"about {round(variance / 0.001**2, -4):,.0f} steps"


def ps3_jam_spectrum(year):
    covariance = stationary_state(Road(20, 1, year.BETA, year.V_MAX)).covariance(0)
    period = covariance[1:].argmax() + 1
    factor = covariance[2 * period] / covariance[period]
    yield f"period is {period} sites, each peak is ${factor:.2f}$"
    yield f"range is ${-period / np.log(factor):.1f}$"


def words_with_a_past(length, v_max):
    """Count them by their number of cars, keeping the last sites and no reader."""
    words, counts = core.forbidden_words(v_max), {"": np.eye(length + 1)[0]}
    for _ in range(length):
        before, counts = counts, Counter()
        for end, ways in before.items():
            for new, row in (end + "0", ways), (end + "1", np.append(0, ways[:-1])):
                if not new.endswith(tuple(words)):
                    counts[new[-2 * v_max - 1 :]] += row
    return sum(counts.values())


def ps4_densities(year):
    length, rho = year.LENGTH, np.linspace(0, 1, 1001)
    words = core.forbidden_words(year.V_MAX)
    mean = length * sum(rho**2 * (1 - rho) ** word.count("0") for word in words)
    every = [float(math.comb(length, n)) for n in range(length + 1)]
    share = words_with_a_past(length, year.V_MAX) / every
    yield rf"$\rho={rho[mean.argmax()]:.3f}$"
    yield f"minimum at ${share.argmin() / length:.2f}$"
    yield f"= {1 / (year.V_MAX + 1):.2f}$"
    yield f"${share.min():.2g}$ against ${np.exp(-mean.max()):.2g}$"


def ps4_entropy(year):
    # A difference of two roads is free of their ends.
    counts = [words_with_a_past(length, year.V_MAX) for length in (40, 41)]
    short, long = (np.average(np.arange(len(c)), weights=c) for c in counts)
    yield f"it is at ${long - short:.2f}$"


def ps5_routes_meaning(year):
    (plot,) = (p for p in ASSIGNMENTS["ps5"].parts if p.name == "routes-plot")
    word, sites = re.search('word = "(.*)"', plot.source)[1], []
    product = core.de_gier(fraction(year.ALPHA_FREE), fraction(year.BETA))
    for switch in range(1, len(word) - 1):
        row = product.left[word[:2]][:3]
        for site, window in enumerate(core.windows(word), 1):
            blocks = product.matrix[window].reshape(2, 3, 2, 3)
            row = row @ blocks[int(site > switch), :, int(site >= switch)]
        if row @ product.right[word[-2:]][3:]:
            sites.append(switch)
    yield f"{len(sites)} bars, on sites {sites[0]} to {sites[-1]}."


def ps5_plateau(year):
    alpha = traffic_lib.phases.coexistence_alpha(year.BETA)
    free = stationary_state(Road(8, alpha, 1)).density()[4]
    jam = stationary_state(Road(8, 1, year.BETA)).density()[4]
    even = np.linspace(free, jam, 100_001)
    yield rf"$\alpha={alpha:.2f}$, the ends ${free:.3f}$ and ${jam:.3f}$"
    yield f"mean ${even.mean():.3f}$ and the standard deviation ${even.std():.3f}$"
    state = stationary_state(Road(year.LENGTH, alpha, year.BETA))
    rows = [state.covariance(i).sum() for i in range(5, year.LENGTH, 10)]
    spread = np.sqrt(np.mean(rows) / year.LENGTH)
    yield rf"${state.density().mean():.3f} \pm {spread:.3f}$"


def ps6_plots(year):
    def slope(beta_1):
        road = Road(100, year.ALPHAS, (beta_1, year.BETAS[1]))
        wall = traffic_lib.wall_distribution(road)
        return np.log(wall[60] / wall[40]) / 20

    critical = brentq(slope, 0.05, 0.95, xtol=1e-5)
    odd, even = stationary_state(Road(8, year.ALPHAS, 1)).density()[:2]
    yield f"which is ${critical:.3g}$"
    yield f"= {even - odd:.2f}$ at the entrance"
    yield f"about {-1 / slope(critical - 0.04):.0f} sites"


def ps6_advice(year):
    def road(*raised, entrance=True, exit=True):
        five = np.add([*year.ALPHAS, *year.BETAS], 0.1 * np.isin(range(5), raised))
        alphas, betas = tuple(five[:3]), tuple(five[3:])
        return stationary_state(
            Road(600, alphas if entrance else 1, betas if exit else 1)
        )

    def demand(*raised):
        return 1 / (1 / road(*raised, exit=False).current() - 1)

    def supply(*raised):
        return 1 / (1 / road(*raised, entrance=False).current() - 1)

    a1, a2, a3, b1, b2 = range(5)
    yield f"${year.ALPHAS}$ and ${year.BETAS}$"
    yield f"w = {demand():.3g}$"
    yield f"= {supply():.3g}$"
    yield f"jammed, with $j={road().current():.3f}$"
    yield rf"$s={supply(b1):.3g}$ and raising $\beta_2$ gives ${supply(b2):.3g}$"
    yield f"carries $j={road(b1).current():.3f}$"
    for alpha, words in (
        (a1, " for each"),
        (a2, r" for $\alpha_2"),
        (a3, r" for $\alpha_3"),
    ):
        yield f"{(demand(alpha) - demand()) / 0.1:.3g}${words}"
    yield f"$a={demand(a2):.3g}$ and the largest"
    yield f"largest current, ${road(b1, a2).current():.3f}$"
    for alpha in a1, a3:
        yield f"$a={demand(alpha):.3g}$ and $j={road(b1, alpha).current():.3f}$"
    before, after = (
        s.density()[300:302].mean() / s.current() for s in (road(), road(b1))
    )
    yield rf"{before:.2f}\,L$ steps in the jam and $L/{1 / after:.3g}$"


QUESTIONS = {
    f"{name}_{part.name.replace('-', '_')}": (name, part)
    for name, assignment in ASSIGNMENTS.items()
    for part in assignment.of_kind("written")
    if re.search("this year", part.source, re.I)
}


@pytest.mark.parametrize("question", QUESTIONS)
def test_a_model_answer_has_this_years_figures(question):
    assert question in globals(), "it needs a function here to work out its figures"
    assignment, part = QUESTIONS[question]
    year = SimpleNamespace(**Desk(assignment, part.name).names)
    figures = list(globals()[question](year))
    assert figures and [f for f in figures if f not in part.source] == []

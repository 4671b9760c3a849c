"""The picture that stands in for each widget where no JavaScript runs."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from traffic_lib import (
    FukuiIshibashi,
    NagelSchreckenberg,
    Ring,
    Road,
    phase,
    predecessors,
    simulate,
    stationary_state,
    successors,
    wall_distribution,
)
from traffic_lib._wall.chain import State, WallChain
from traffic_lib.eden import is_recurrent
from traffic_lib.phases import coexistence_alpha
from traffic_lib.plots import (
    CAR,
    FREE,
    JAM,
    WALL,
    plot_configurations,
    plot_phase_diagram,
    plot_profile,
    plot_space_time,
)
from traffic_lib.representations import simple_representation
from traffic_lib.ring import fundamental_diagram
from traffic_lib.spectrum import eigenvalues

DRIVERS: dict[str, type[FukuiIshibashi | NagelSchreckenberg]] = {
    "fukui-ishibashi": FukuiIshibashi,
    "nagel-schreckenberg": NagelSchreckenberg,
}


def road(figure: Figure, road: Road) -> None:
    left, right = figure.subplots(1, 2)
    history = simulate(road, 2500, seed=1)
    plot_space_time(history[:100], ax=left)
    plot_profile(stationary_state(road).density(), ax=right, color=WALL, label="exact")
    average = history[500:].mean(axis=0)
    plot_profile(
        average, ax=right, color=CAR, lw=0, marker=".", label="running average"
    )
    right.set_ylim(0, 1)
    right.legend()


def ring(
    figure: Figure, density: float, v_max: int, noise: float, drivers: str
) -> None:
    left, right = figure.subplots(1, 2)
    track = Ring(100, round(100 * density), v_max)
    history = simulate(track, 100, seed=1, drivers=DRIVERS[drivers](noise))
    plot_space_time(history, ax=left)
    peak = 1 / (v_max + 1)
    for ends, colour in [([0, peak], FREE), ([peak, 1], JAM)]:
        right.plot(ends, fundamental_diagram(ends, v_max), color=colour)
    right.axvline(density, color=CAR, lw=0.8)
    right.set(xlabel=r"density $\rho$", ylabel="current $j$ without noise")


def eden(figure: Figure, configuration: str, v_max: int) -> None:
    before = [t for t in predecessors(configuration, v_max) if is_recurrent(t, v_max)][
        :3
    ]
    after = [*successors(Road(len(configuration), 0.5, 0.5, v_max), configuration)][:3]
    labels = ["a predecessor"] * len(before) + ["now"] + ["a successor"] * len(after)
    parts = v_max if is_recurrent(configuration, v_max) else None
    rows = [*before, configuration, *after]
    plot_configurations(rows, labels=labels, parts=parts, ax=figure.subplots())


def matrix_product(
    figure: Figure, configuration: str, alpha: float, beta: float
) -> None:
    top, bottom = figure.subplots(2, height_ratios=[1, 4], sharex=True)
    matrices = simple_representation(alpha, beta)
    running = [matrices.left_vector(configuration[:2])]
    for i in range(len(configuration) - 2):
        running.append(running[-1] @ matrices.site_matrix(configuration[i : i + 3]))
    sizes = abs(np.reshape(running, (-1, 2, 3))).max(axis=2)
    for half, colour, name in zip(
        sizes.T, (FREE, JAM), ("free", "jammed"), strict=True
    ):
        shown = np.where(half > 0, half, np.nan)
        bottom.semilogy(np.arange(len(half)) + 2, shown, "o-", color=colour, label=name)
    bottom.set(xlabel="last site read", ylabel="size of each half")
    bottom.legend()
    plot_configurations([configuration], ax=top).set(xlabel="", aspect="auto")


def phase_diagram(figure: Figure, road: Road) -> None:
    left, right = figure.subplots(1, 2)
    plot_phase_diagram(road.v_max, ax=left).plot(road.alpha, road.beta, "o", color=CAR)
    colour = {"free": FREE, "jammed": JAM, "coexistence": WALL}
    where = phase(road.alpha, road.beta, road.v_max)
    plot_profile(stationary_state(road).density(), ax=right, color=colour[where])
    right.set_ylim(0, 1)


def spectrum(figure: Figure, alpha: float, beta: float) -> None:
    ax = figure.subplots()
    alphas = np.linspace(0, 1, 41)
    roots = np.array([eigenvalues(a, beta) for a in alphas])
    for family, (colour, name) in enumerate(
        [(FREE, r"$\lambda_n$"), (JAM, r"$\mu_n$")]
    ):
        ax.plot(alphas, roots[:, family], color=colour)[0].set_label(name)
        ax.plot([alpha] * 3, eigenvalues(alpha, beta)[family], "o", color=colour)
    ax.axvline(coexistence_alpha(beta), color=WALL, label="coexistence")
    ax.set(xlabel=r"entry probability $\alpha$", ylabel="eigenvalue")
    figure.legend(loc="outside right center")


def wall(figure: Figure, road: Road) -> None:
    left, right = figure.subplots(1, 2, sharex=True)
    chain, rng = WallChain(road), np.random.default_rng(1)
    track = [State(road.length // 2, road.length // 2 + 1)]
    for _ in range(600):
        steps = list(chain.steps(track[-1]))
        track.append(steps[rng.choice(len(steps), p=[s.chance for s in steps])].to)
    left.plot([state.y for state in track], range(len(track)), color=WALL, lw=1)
    left.set(xlabel="wall position $y$", ylabel="time $t$", ylim=(len(track), 0))
    right.plot(np.arange(road.length + 1) + 1, wall_distribution(road), color=WALL)
    right.set(xlabel="wall position $y$", ylabel="exact probability", ylim=(0, None))

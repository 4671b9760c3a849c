"""Widgets of the model: the ring, the open road, its chain and its pasts."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from traffic_lib import core
from traffic_lib.chain import transition_matrix
from traffic_lib.drivers import FukuiIshibashi, NagelSchreckenberg
from traffic_lib.eden import is_recurrent, predecessors
from traffic_lib.plots import CAR, FREE, JAM, plot_configurations
from traffic_lib.ring import Ring, fundamental_diagram
from traffic_lib.rules import successors
from traffic_lib.simulation import simulate
from traffic_lib.solve import stationary_state
from traffic_lib.widgets._base import Widget, integer, one_of, share, sites

DRIVERS: dict[str, type[FukuiIshibashi | NagelSchreckenberg]] = {
    "fukui-ishibashi": FukuiIshibashi,
    "nagel-schreckenberg": NagelSchreckenberg,
}


class RoadWidget(Widget):
    """Moving cars, and their measured profile settling on the exact one."""

    alpha, beta = share(0.3), share(0.6)
    v_max, length, pace = integer(2, 1, 5), integer(60, 6, 200), integer(12, 1, 60)

    def _draw(self, figure: Figure) -> None:
        road = self._road()
        top, bottom = figure.subplots(2, height_ratios=[1, 6], sharex=True)
        history = simulate(road, 2500, seed=1)[500:]
        plot_configurations([history[-1]], ax=top).set(xlabel="", aspect="auto")
        sites = np.arange(road.length) + 1
        bottom.bar(sites, history.mean(axis=0), color="0.75", label="measured")
        bottom.plot(sites, stationary_state(road).density(), color=CAR, label="exact")
        bottom.set(xlabel="site", ylabel="density", ylim=(0, 1))
        bottom.legend(ncols=2)


def _draw_tracks(
    ring: Ring, drivers: FukuiIshibashi | NagelSchreckenberg, ax: Axes, steps: int = 40
) -> None:
    start = np.zeros(ring.length, dtype=int)
    start[np.arange(ring.cars) * ring.length // max(1, ring.cars)] = 1
    history = simulate(ring, steps, seed=4, initial=start, drivers=drivers)
    for t, (now, after) in enumerate(pairwise(history)):
        for i in np.flatnonzero(now):
            move = np.roll(after, -i).argmax()  # no car overtakes
            colour = JAM if move < max(1, ring.v_max - 1) else FREE
            sites = np.add.outer([i + 1, i + 1 + move], [0, -ring.length])
            ax.plot(sites, [t, t + 1], color=colour, lw=1)
    ax.set(xlim=(1, ring.length), ylim=(steps, 0), xlabel="site", ylabel="time $t$")


class RingWidget(Widget):
    """A ring road, round the fundamental diagram that its cars draw.

    Given some noise, it opens round the cars' tracks in space and time.
    """

    density, noise, drivers = share(0.2), share(0.0), one_of(*DRIVERS)
    v_max, length, pace = integer(2, 1, 5), integer(100, 12, 200), integer(12, 1, 60)

    def _draw(self, figure: Figure) -> None:
        ring = Ring(self.length, round(self.length * self.density), self.v_max)
        if self.noise:
            _draw_tracks(ring, DRIVERS[self.drivers](self.noise), figure.subplots())
            return
        top, bottom = figure.subplots(2, height_ratios=[1, 6])
        plot_configurations([simulate(ring, ring.length, seed=1)[-1]], ax=top)
        densities = np.arange(ring.length + 1) / ring.length
        currents = fundamental_diagram(densities, ring.v_max)
        bottom.plot(densities, currents, "o", color=CAR, ms=4)
        bottom.set(xlabel=r"density $\rho$", ylabel="current $j$")


class StepWidget(Widget):
    """One step of the open road at a time, with the coins that decide it."""

    configuration, v_max = sites("00011010"), integer(2, 1, 5)
    alpha, beta = share(0.6), share(0.5)

    def _draw(self, figure: Figure) -> None:
        law, ax = successors(self._road(), self.configuration), figure.subplots()
        labels = [f"next, with chance {chance:.3g}" for chance in law.values()]
        plot_configurations([self.configuration, *law], labels=["now", *labels], ax=ax)


class ChainWidget(Widget):
    """Probability flowing among the configurations of ``v_max + 1`` sites."""

    alpha, beta = share(0.5), share(0.5)
    v_max, pace = integer(1, 1, 2), integer(1, 1, 60)

    def _draw(self, figure: Figure) -> None:
        road = self._road()
        T, words = transition_matrix(road).toarray(), core.configurations(road.length)
        axes = figure.subplots(1, 2, sharey=True)
        for ax, start in zip(axes, [0, -1], strict=True):
            rows = [np.linalg.matrix_power(T, t)[start] for t in range(16)]
            ax.plot(rows, "o-", ms=3, label=words)
            ax.set(title=f"starting from {words[start]}", xlabel="time $t$")
        axes[0].set_ylabel("probability")
        axes[1].legend(ncols=2)


class WindowsWidget(Widget):
    """A configuration's windows, its path through a transfer matrix and its weight.

    Free flow uses ``alpha``, and the jam ``beta``.
    """

    configuration, phase = sites("100100010"), one_of("free", "jammed")
    alpha, beta = share(0.3), share(0.6)

    def _draw(self, figure: Figure) -> None:
        text, is_free = self.configuration, self.phase == "free"
        p, rate = (core.p_free, self.alpha) if is_free else (core.p_jam, self.beta)
        top, bottom = figure.subplots(2, height_ratios=[1, 4], sharex=True)
        plot_configurations([text], ax=top).set(xlabel="", aspect="auto")
        path = [int(pair, 2) for pair in core.windows(text, v_max=1)]
        colour = FREE if is_free else JAM
        bottom.plot(np.arange(len(path)) + 1.5, path, "o-", color=colour)
        for middle, window in enumerate(core.windows(text), 2):
            bottom.text(middle, 3.6, f"{p(window, rate):.3g}", ha="center")
        bottom.set_yticks([0, 1, 2, 3, 3.55], [*core.configurations(2), "factor"])
        bottom.set(xlabel="site", ylim=(3.9, -0.4))


class EdenWidget(Widget):
    """A configuration's predecessors, successors, forbidden word and three parts."""

    configuration, v_max = sites("01000100110100"), integer(2, 1, 5)

    def _draw(self, figure: Figure) -> None:
        configuration, v_max = self.configuration, self.v_max
        pasts = predecessors(configuration, v_max)
        parts = v_max if is_recurrent(configuration, v_max) else None
        if parts:
            pasts = [past for past in pasts if is_recurrent(past, v_max)]
        rows = [configuration, *pasts[:7]]
        labels = ["now"] + ["a predecessor"] * (len(rows) - 1)
        plot_configurations(rows, labels=labels, parts=parts, ax=figure.subplots())

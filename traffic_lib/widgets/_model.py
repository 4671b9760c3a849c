"""Widgets of the model: the ring, the open road, its chain and its pasts."""

import numpy as np
from matplotlib.figure import Figure

from traffic_lib import core
from traffic_lib.drivers import FukuiIshibashi, NagelSchreckenberg
from traffic_lib.eden import is_recurrent, predecessors
from traffic_lib.plots import CAR, FREE, JAM, plot_configurations, plot_space_time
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


class RingWidget(Widget):
    """A ring road, and its measured current on the fundamental diagram.

    Given some noise, it opens with the drivers' controls in view.
    """

    density, noise, drivers = share(0.2), share(0.0), one_of(*DRIVERS)
    v_max, length, pace = integer(2, 1, 5), integer(100, 12, 200), integer(12, 1, 60)

    def _draw(self, figure: Figure) -> None:
        ring = Ring(self.length, round(self.length * self.density), self.v_max)
        drivers = DRIVERS[self.drivers](self.noise)
        left, right = figure.subplots(1, 2)
        plot_space_time(simulate(ring, ring.length, seed=1, drivers=drivers), ax=left)
        peak = 1 / (ring.v_max + 1)
        for ends, colour in [([0, peak], FREE), ([peak, 1], JAM)]:
            right.plot(ends, fundamental_diagram(ends, ring.v_max), color=colour)
        right.axvline(ring.cars / ring.length, color=CAR, lw=0.8)
        right.set(xlabel=r"density $\rho$", ylabel="current $j$ without noise")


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
        law, ax = stationary_state(road).law(), figure.subplots()
        words = core.configurations(road.length)
        angles = np.linspace(np.pi, 3 * np.pi, len(words), endpoint=False)
        gray_code = [words[n ^ (n >> 1)] for n in range(len(words))]
        places = dict(
            zip(gray_code, np.c_[np.cos(angles), np.sin(angles)], strict=True)
        )
        style = {
            "arrowstyle": "-|>",
            "connectionstyle": "arc3,rad=0.12",
            "color": "0.4",
        }
        for word, (x, y) in places.items():
            ax.text(x, y, f"{word}\n{law[word]:.3f}", ha="center", va="center")
            for after, chance in successors(road, word).items():
                if after != word:
                    width = 0.3 + 14 * law[word] * chance
                    arrow = {"lw": width, "shrinkA": 22, "shrinkB": 22, **style}
                    ax.annotate("", tuple(places[after]), (x, y), arrowprops=arrow)
        ax.set(xlim=(-1.6, 1.6), ylim=(-1.2, 1.2))
        ax.set_title("The stationary state and its flows")
        ax.set_axis_off()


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

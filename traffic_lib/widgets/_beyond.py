"""Widgets of the wall, of the road in time, and of the exclusion process."""

import numpy as np
from matplotlib.figure import Figure

from traffic_lib import evolve, plots, stationary_state, wall_distribution
from traffic_lib._support.types import Vector
from traffic_lib.plots import CAR, COLOURS, FREE, JAM, WALL, plot_profile
from traffic_lib.wall import characteristic_polynomial
from traffic_lib.widgets._base import Widget, integer, share


class WallWidget(Widget):
    """The wall on its cars, and its visits beside its exact distribution."""

    alpha, beta = share(0.35), share(0.5)
    v_max, length, pace = integer(2, 1, 5), integer(40, 6, 200), integer(40, 1, 60)

    def _draw(self, figure: Figure) -> None:
        road = self._road()
        top, bottom = figure.subplots(2, sharex=True)
        draws = stationary_state(road).sample(4, seed=1)
        plots.plot_configurations([*draws], parts=road.v_max, ax=top)
        top.set(xlabel="", aspect="auto")
        bottom.bar(np.arange(road.length + 1) + 1, wall_distribution(road), color=WALL)
        bottom.set(xlabel="wall position $y$", ylabel="exact distribution")
        bottom.set_xlim(0.4, road.length + 1.6)


class ModesWidget(Widget):
    """The wall's distribution as a sum of modes: the main one, and each end's."""

    alpha, beta = share(0.4, 0.05, 0.95), share(0.6, 0.05, 0.95)
    v_max, length = integer(3, 1, 5), integer(24, 6, 40)

    def _draw(self, figure: Figure) -> None:
        road, v = self._road(), self.v_max
        exact, y = wall_distribution(road)[:-1], np.arange(1, road.length + 1)
        top, bottom = figure.subplots(2, sharex=True, height_ratios=[2, 3])
        top.bar(y, exact, color="0.8")
        top.set_ylabel("probability")
        bottom.set(xlabel="the wall's position $y$", ylabel="modes of the ends")
        bottom.locator_params("x", integer=True)
        if road.length < 3 * v - 1:
            return  # too few sites to tell the modes apart
        # Beyond site v each mode is a plain power, so a fit finds its amplitude.
        roots = sorted(np.roots(characteristic_polynomial(road)), key=abs)
        powers = np.vander(roots, road.length - v, increasing=True).T
        powers = powers / abs(powers).max(axis=0)
        modes = (powers * np.linalg.lstsq(powers, exact[v:])[0]).real
        top.plot(y[v:], modes[:, v - 1], color=WALL)
        bottom.plot(y[v:], modes[:, : v - 1].sum(1), color=FREE, label="small roots")
        bottom.plot(y[v:], modes[:, v:].sum(1), color=JAM, label="large roots")
        bottom.legend(ncols=2)


class EvolutionWidget(Widget):
    """The exact profile at every time, on a road that starts empty."""

    time, alpha, beta = integer(80, 0, 300), share(0.7), share(0.4)
    v_max, length, pace = integer(2, 1, 5), integer(80, 6, 100), integer(20, 1, 60)

    def _draw(self, figure: Figure) -> None:
        road, (left, ax) = self._road(), figure.subplots(1, 2)
        profiles = evolve(road, max(200, self.time)).density
        plots.plot_space_time(profiles, ax=left).set_aspect("auto")
        left.axhline(self.time, color=CAR)
        plot_profile(profiles[self.time], ax=ax, color=CAR, label=f"$t={self.time}$")
        final = stationary_state(road).density()
        plot_profile(final, ax=ax, color="0.5", ls="--", label="stationary")
        ax.set_ylim(0, 1)
        ax.legend(ncols=2)


def exclusion_profile(length: int, alpha: float, beta: float) -> Vector:
    """Return the exact densities, in the basis <W|D^k in which DE = D + E is simple."""
    D = np.eye(length + 1, k=1)
    E = np.tri(length + 1)
    E[:, 0] = 1 / alpha
    rows, columns = [np.eye(length + 1)[0]], [beta ** -np.arange(length + 1.0)]
    for _ in range(length - 1):
        rows.append(rows[-1] @ (D + E))
        columns.insert(0, (D + E) @ columns[0])
    weights = np.sum((rows @ D) * columns, axis=1)
    return np.asarray(weights / (rows[0] @ (D + E) @ columns[0]))


class ExclusionWidget(Widget):
    """The exclusion process in continuous time: its three phases and exact profile.

    Its ``pace`` counts quarters of a unit of time.
    """

    alpha, beta = share(0.2, 0.005), share(0.7, 0.005)
    length, pace = integer(30, 6, 100), integer(12, 1, 60)

    def _draw(self, figure: Figure) -> None:
        alpha, beta = self.alpha, self.beta
        left, middle, right = figure.subplots(1, 3)
        for ends, width in [((0, 1), 0.8), ((alpha, 1 - beta), 4)]:
            rho = np.linspace(*ends, 50)
            middle.plot(rho, rho * (1 - rho), color=CAR, lw=width)
        middle.set(xlabel=r"density $\rho$", ylabel="current $j$")
        for name, colour, x, y in [
            ("low", FREE, [0, 0.5, 0.5, 0], [0, 0.5, 1, 1]),
            ("high", JAM, [0, 0.5, 1, 1], [0, 0.5, 0.5, 0]),
            ("maximal", COLOURS[3], [0.5, 1, 1, 0.5], [0.5, 0.5, 1, 1]),
        ]:
            left.fill(x, y, color=colour, alpha=0.18, lw=0)
            left.text(sum(x) / 4, sum(y) / 4, name, ha="center", va="top", size=9)
        left.plot(alpha, beta, "o", color=CAR)
        left.set(xlim=(0, 1), ylim=(0, 1), xlabel=r"$\alpha$", ylabel=r"$\beta$")
        plot_profile(exclusion_profile(self.length, alpha, beta), ax=right, color=CAR)
        right.set_ylim(0, 1)

"""Widgets of the matrix product, and of what follows from it."""

from itertools import pairwise

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator

from traffic_lib import Road, core, phase, plots, stationary_state
from traffic_lib._support.types import Matrix, Vector
from traffic_lib.phases import coexistence_alpha
from traffic_lib.plots import CAR, FREE, JAM, WALL, plot_profile
from traffic_lib.representations import simple_representation
from traffic_lib.road import ends_of
from traffic_lib.spectrum import eigenvalues
from traffic_lib.widgets._base import Widget, integer, number, share, sites


def _product(road: Road, text: str) -> tuple[Vector, list[Matrix], Vector]:
    """Return the left vector, each window's matrix and the right vector."""
    ends, windows = ends_of(road), core.windows(text, road.v_max)
    alpha, beta = ends.alphas[0], ends.betas[0]
    if road.v_max == 2:
        simple = simple_representation(alpha, beta)
        matrices = [simple.site_matrix(window) for window in windows]
        return simple.left_vector(text[:2]), matrices, simple.right_vector(text[-2:])

    one = np.ones((1, 1))
    switches = {"10": -((alpha * beta) ** 2) * one, "01": alpha * beta * one}
    bulk = beta * one, alpha * one, switches
    matrices = [core.site_matrix(window, bulk, alpha, beta) for window in windows]
    left, right = [1, alpha * int(text[0])], [beta * text.endswith("0"), 1]
    return np.array(left), matrices, np.array(right)


def route_weights(road: Road, text: str) -> Vector:
    """Return a weight's terms: all jam, a switch at each window, and all free flow."""
    left, matrices, right = _product(road, text)
    n = len(left) // 2
    jammed = [right[n:]]  # the product from each window to the exit
    for matrix in reversed(matrices):
        jammed.insert(0, matrix[n:, n:] @ jammed[0])
    free, terms = left[:n], [left[n:] @ jammed[0]]
    for matrix, rest in zip(matrices, jammed[1:], strict=True):
        terms.append(free @ matrix[:n, n:] @ rest)
        free = free @ matrix[:n, :n]
    return np.array([*terms, free @ right[:n]])


class BalanceWidget(Widget):
    """The ratios F/J that the bulk allows, tried on the master equations of roads."""

    configuration, v_max = sites("0100101101"), integer(1, 1, 2)
    F, J = number(0.6, -2, 80), number(0.4, 0.1, 2)
    alpha, beta = share(0.4, 0.05, 0.95), share(0.6, 0.05, 0.95)

    def _draw(self, figure: Figure) -> None:
        a, b, ax = self.alpha, self.beta, figure.subplots()
        cubic = [a * a, -a * (2 - a), b * (1 - a - a * b), b * b]
        factor = [-a, b] if self.v_max == 1 else cubic
        roots = np.sort(np.roots(factor))
        names = ["β/α"] if self.v_max == 1 else ["$r_3$", "$r_1$", "$r_2$"]
        r = np.linspace(min(1, roots[0]) - 0.4, max(1, roots[-1]) + 0.4, 400)
        ax.axhline(0, color="0.6", lw=0.8)
        ax.plot(r, (r - 1) * np.polyval(factor, r), color=CAR)
        for root in [1, *roots]:
            ax.plot(root, 0, "o", color=WALL, ms=8)
            ax.axvline(root, color=WALL, lw=0.6, ls=":")
        ax.secondary_xaxis("top").set_xticks([1, *roots], ["1", *names])
        ax.set_yscale("asinh", linear_width=0.02)
        ax.yaxis.set_major_locator(FixedLocator([-1, -0.1, 0, 0.1, 1]))
        ax.yaxis.set_major_formatter("{x:g}")
        ax.minorticks_off()
        ax.set(xlabel="ratio $F/J$", ylabel="left side − right side")


class HexagonWidget(Widget):
    """A walk along the entries of the switch matrices, which closes as a hexagon."""

    alpha, beta = share(0.3, 0.05, 0.95), share(0.6, 0.05, 0.95)

    def _draw(self, figure: Figure) -> None:
        corners, ax = -np.exp(-1j * np.pi * np.arange(7) / 3), figure.subplots()
        ax.plot(corners.real, corners.imag, color=WALL, lw=3)
        names = ["1", "r_3", "r_3/r_1", "r_2r_3/r_1", "r_2/r_1", "r_2"]
        for n, (here, there) in enumerate(pairwise(corners)):
            sign, colour = [(r"\times", JAM), (r"\div", FREE)][n % 2]
            link = 0.62 * (here + there)
            ax.plot(here.real, here.imag, "o", ms=44, mfc="white", mec=colour, mew=2)
            for at, text in [(here, names[n]), (link, f"{sign} r_{'312'[n % 3]}")]:
                ax.text(at.real, at.imag, f"${text}$", ha="center", va="center")
        ax.set(xlim=(-1.4, 1.4), ylim=(-1.25, 1.25), aspect="equal")
        ax.set_axis_off()


def _factors(window: str) -> dict[str, str]:
    """Return in TeX what a window gives each track, or nothing where it has none."""
    # At a probability of 1/4, a factor can be told by its value.
    free = {1: "F", 1 / 4: r"\alpha F", 3 / 4: r"\bar\alpha F"}
    jam = {1: "J", 1 / 4: r"\beta J", 3 / 4: r"\bar\beta J"}
    return {
        "free": free.get(float(core.p_free(window, 1 / 4)), ""),
        "jam": jam.get(float(core.p_jam(window, 1 / 4)), ""),
        "switch": f"S_{window.index('1') + 1}" if window.count("1") == 1 else "",
    }


class MatrixProductWidget(Widget):
    """The weight of a configuration, as a sum over routes from free flow to the jam.

    The route that switches nearest to the site ``window`` is picked out.
    """

    configuration, window = sites("010001001101", 4), integer(1, 1, 19)
    alpha, beta, v_max = share(0.3), share(0.6), integer(2, 1, 2)

    def _draw(self, figure: Figure) -> None:
        road, text = self._road(), self.configuration
        top, tracks, bars = figure.subplots(3, height_ratios=[1, 4, 2.5], sharex=True)
        plots.plot_configurations([text], ax=top).set(xlabel="", aspect="auto")
        terms = route_weights(road, text)
        middles = np.arange(len(terms)) + road.v_max / 2
        for n, window in enumerate(core.windows(text, road.v_max), 1):
            span, label = middles[n] + np.array([-0.5, 0.5]), _factors(window)
            for name, y, colour, routes in [
                (label["free"], [1, 1], FREE, terms[n + 1 :]),
                (label["switch"], [1, 0], WALL, terms[n]),
                (label["jam"], [0, 0], JAM, terms[:n]),
            ]:
                if name:
                    tracks.plot(span, y, "o-" if np.any(routes) else "o:", color=colour)
                    place = middles[n] + 0.25 * (y[0] - y[1]), 0.8 * sum(y) - 0.38
                    tracks.text(*place, f"${name}$", ha="center")
        tracks.set(ylim=(-0.6, 1.6), yticks=[0, 1], yticklabels=["jam", "free"])
        bars.bar(middles, np.divide(terms, sum(terms) or 1), color=WALL)
        bars.axhline(0, color=CAR, lw=0.8)
        bars.set(xlabel="site", ylabel="share of $W$", xlim=(0.4, len(text) + 0.6))


class SpectrumWidget(Widget):
    """The eigenvalues of F and J, and where the largest two put the wall."""

    alpha, beta = share(0.3), share(0.6)

    def _draw(self, figure: Figure) -> None:
        alpha, beta, (ax, right) = self.alpha, self.beta, figure.subplots(1, 2)
        alphas = np.linspace(0, 1, 41)
        roots = np.array([eigenvalues(a, beta) for a in alphas])
        for n, (colour, name) in enumerate([(FREE, r"$\lambda_n$"), (JAM, r"$\mu_n$")]):
            ax.plot(alphas, roots[:, n], color=colour)[0].set_label(name)
            ax.plot([alpha] * 3, eigenvalues(alpha, beta)[n], "o", color=colour)
        ax.axvline(coexistence_alpha(beta), color=WALL, label="coexistence")
        ax.set(xlabel=r"entry probability $\alpha$", ylabel="eigenvalue")
        figure.legend(loc="outside upper center", ncols=3)
        (free, jam), places = eigenvalues(alpha, beta), np.arange(20)
        weights = free[2] ** places * jam[1] ** places[::-1]
        right.bar(places + 1, weights / (weights.sum() or 1), color=WALL)
        right.set(xlabel="place of the wall", ylabel="share of the weight")


class CovarianceWidget(Widget):
    """What a car on one site says about all the others.

    A ``site`` beyond the end stands for the last.
    """

    site, alpha, beta = integer(15, 1, 100), share(0.3), share(0.6)
    v_max, length = integer(2, 1, 5), integer(30, 6, 100)

    def _draw(self, figure: Figure) -> None:
        road = self._road()
        site = min(self.site, self.length)
        top, bottom = figure.subplots(2, sharex=True)
        state = stationary_state(road)
        density, covariance = state.density(), state.covariance(site - 1)
        given = density + covariance / (density[site - 1] or 1)
        top.bar(np.arange(road.length) + 1, given, color="0.75")
        plot_profile(density, ax=top, color=CAR).set(xlabel="", ylim=(0, 1))
        others = np.delete(np.arange(road.length), site - 1)
        bottom.bar(others + 1, covariance[others], color=CAR)
        bottom.set(xlabel="site $k$", ylabel="covariance")


class PhaseDiagramWidget(Widget):
    """A point that moves over the phase diagram, with its exact profile and current."""

    alpha, beta = share(0.3), share(0.6)
    v_max, length = integer(2, 1, 5), integer(60, 6, 1000)

    def _draw(self, figure: Figure) -> None:
        road = self._road()
        left, right = figure.subplots(1, 2)
        plots.plot_phase_diagram(self.v_max, ax=left)
        left.plot(self.alpha, self.beta, "o", color=CAR)
        colour = {"free": FREE, "jammed": JAM, "coexistence": WALL}[phase(road)]
        plot_profile(stationary_state(road).density(), ax=right, color=colour)
        right.set_ylim(0, 1)

"""Widgets of the matrix product, and of what follows from it."""

import numpy as np
from matplotlib.figure import Figure

from traffic_lib import (
    Road,
    core,
    phase,
    plots,
    predecessors,
    stationary_state,
    successors,
)
from traffic_lib._support.types import Matrix, Vector
from traffic_lib.eden import is_recurrent
from traffic_lib.phases import coexistence_alpha
from traffic_lib.plots import CAR, FREE, JAM, WALL, plot_profile
from traffic_lib.representations import simple_representation
from traffic_lib.road import ends_of
from traffic_lib.spectrum import eigenvalues
from traffic_lib.widgets._base import Widget, integer, number, share, sites


def _product(
    road: Road, text: str, numbers: tuple[float, float] | None
) -> tuple[Vector, list[Matrix], Vector]:
    """Return the left vector, each window's matrix and the right vector."""
    ends, v, windows = ends_of(road), road.v_max, core.windows(text, road.v_max)
    alpha, beta = ends.alphas[0], ends.betas[0]
    if v == 2 and numbers is None:
        simple = simple_representation(alpha, beta)
        matrices = [simple.site_matrix(window) for window in windows]
        return simple.left_vector(text[:2]), matrices, simple.right_vector(text[-2:])

    F, J = numbers or (beta, alpha)
    if v == 1:
        switch = {"10": -((alpha * beta) ** 2), "01": alpha * beta}
        left, right = [1, alpha * int(text[0])], [beta * text.endswith("0"), 1]
    else:
        r = F / J
        switch = {
            "100": -alpha * beta * (1 - alpha - alpha * beta + beta / (r or 1)),
            "010": alpha * (1 - alpha) * r,
            "001": 1 - alpha * r,
        }
        left, right = [1, 0], [text.endswith("00") / J, 1]
    one = np.ones((1, 1))
    bulk = F * one, J * one, {window: S * one for window, S in switch.items()}
    matrices = [core.site_matrix(window, bulk, alpha, beta) for window in windows]
    return np.array(left), matrices, np.array(right)


def route_weights(
    road: Road, text: str, numbers: tuple[float, float] | None = None
) -> Vector:
    """Return a weight's terms: all jam, a switch at each window, and all free flow.

    ``numbers`` are a guess for F and J, in place of the solution.
    """
    left, matrices, right = _product(road, text, numbers)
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
    """One master equation, tried with numbers for F and J: a weight and its inflows."""

    configuration, v_max = sites("0100101101"), integer(1, 1, 2)
    F, J = number(0.6, -1, 4), number(0.4, 0.1, 2)
    alpha, beta = share(0.4, 0.05, 0.95), share(0.6, 0.05, 0.95)

    def _draw(self, figure: Figure) -> None:
        road, text, v_max = self._road(), self.configuration, self.v_max
        F, J = self.F, self.J
        pasts = [t for t in predecessors(text, v_max) if is_recurrent(t, v_max)]
        weight, *weights = (sum(route_weights(road, t, (F, J))) for t in [text, *pasts])
        inflows = np.array([successors(road, t).get(text, 0) for t in pasts]) * weights
        left, right = figure.subplots(1, 2, width_ratios=[2, 1], sharey=True)
        right.barh(0, weight, 0.6, color=CAR)
        starts = np.cumsum(inflows) - inflows
        right.barh(np.arange(len(pasts)) + 1, inflows, 0.6, starts, color="0.6")
        right.axvline(weight, color=CAR, lw=0.8, ls="--")
        right.set(xlabel=f"weight and inflows\nat $F={F:.3g}$, $J={J:.3g}$", xticks=[0])
        right.tick_params(left=False)
        labels = ["now"] + ["before"] * len(pasts)
        parts = road.v_max if pasts else None
        plots.plot_configurations([text, *pasts], labels=labels, parts=parts, ax=left)
        left.set_aspect("auto")


class HexagonWidget(Widget):
    """The pattern of the switch matrices, built an entry at a time."""

    alpha, beta = share(0.3, 0.05, 0.95), share(0.6, 0.05, 0.95)

    def _draw(self, figure: Figure) -> None:
        free, jam = eigenvalues(self.alpha, self.beta)
        angles = np.arange(7) * np.pi / 3
        x, y = np.cos(angles), np.sin(angles)
        ax = figure.subplots()
        ax.plot(x, y, color=WALL, lw=3)
        # Round the hexagon, each lambda lies between the two mu's of other numbers.
        values = [(free, jam)[n % 2][n % 3] for n in range(7)]
        for n in range(6):
            letter, colour = [(r"\lambda", FREE), (r"\mu", JAM)][n % 2]
            ax.plot(x[n], y[n], "o", color=colour, ms=10)
            side = "left" if x[n] > 0 else "right"
            label = f"${letter} = {values[n]:.3g}$"
            ax.text(x[n] + 0.12 * np.sign(x[n]), y[n], label, color=colour, ha=side)
            ratio = (values[n] / values[n + 1]) ** (-1) ** n
            place = 0.36 * (x[n] + x[n + 1]), 0.39 * (y[n] + y[n + 1])
            ax.text(*place, f"${ratio:.3g}$", ha="center", va="center")
        ax.text(0, 0, r"ratios $\lambda/\mu$", ha="center", va="center")
        ax.set(xlim=(-2, 2), aspect="equal")
        ax.set_axis_off()


class MatrixProductWidget(Widget):
    """The weight of a configuration, as a sum over routes from free flow to the jam.

    The route that switches nearest to the site ``window`` is picked out.
    """

    configuration, window = sites("010001001101", 4), integer(1, 1, 19)
    alpha, beta, v_max = share(0.3), share(0.6), integer(2, 1, 2)

    def _draw(self, figure: Figure) -> None:
        road, text = self._road(), self.configuration
        top, tracks, bars = figure.subplots(3, height_ratios=[1, 2, 3], sharex=True)
        plots.plot_configurations([text], ax=top).set(xlabel="", aspect="auto")
        terms = route_weights(road, text)
        middles = np.arange(len(terms)) + road.v_max / 2
        start, end = middles[0] + 0.5, middles[-1] - 0.5
        for middle in middles[np.nonzero(terms)]:
            if middle > start:
                tracks.plot([start, middle - 0.5], [1, 1], color=FREE)
            if middle < end:
                tracks.plot([middle + 0.5, end], [0, 0], color=JAM)
            if start < middle < end:
                tracks.plot([middle - 0.5, middle + 0.5], [1, 0], color=WALL)
        tracks.set_yticks([0, 1], ["jam", "free"])
        bars.bar(middles, np.divide(terms, sum(terms) or 1), color=WALL)
        bars.axhline(0, color=CAR, lw=0.8)
        bars.set(xlabel="site", ylabel="share of $W$", xlim=(0.4, len(text) + 0.6))


class SpectrumWidget(Widget):
    """The eigenvalues of F and J, and the correlation length that they set."""

    alpha, beta = share(0.3), share(0.6)

    def _draw(self, figure: Figure) -> None:
        alpha, beta, ax = self.alpha, self.beta, figure.subplots()
        alphas = np.linspace(0, 1, 41)
        roots = np.array([eigenvalues(a, beta) for a in alphas])
        for n, (colour, name) in enumerate([(FREE, r"$\lambda_n$"), (JAM, r"$\mu_n$")]):
            ax.plot(alphas, roots[:, n], color=colour)[0].set_label(name)
            ax.plot([alpha] * 3, eigenvalues(alpha, beta)[n], "o", color=colour)
        ax.axvline(coexistence_alpha(beta), color=WALL, label="coexistence")
        ax.set(xlabel=r"entry probability $\alpha$", ylabel="eigenvalue")
        figure.legend(loc="outside right center")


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
        plot_profile(state.density(), ax=top, color=CAR).set(xlabel="", ylim=(0, 1))
        others = np.delete(np.arange(road.length), site - 1)
        bottom.bar(others + 1, state.covariance(site - 1)[others], color=CAR)
        bottom.set(xlabel="site $k$", ylabel=f"$C_{{{site},k}}$")


class PhaseDiagramWidget(Widget):
    """A point to drag over the phase diagram, with its exact profile and current."""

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

"""The book's palette, and the pictures that it draws again and again.

Each function draws on ``ax``, or on new axes without one, and returns the axes.
"""

import warnings
from collections.abc import Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.patches import FancyBboxPatch, Rectangle
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from traffic_lib._support import check
from traffic_lib._support.check import shown
from traffic_lib._support.types import Array, Configuration
from traffic_lib.dynamics import Evolution
from traffic_lib.eden import split
from traffic_lib.measurement import Measurement
from traffic_lib.phases import coexistence_alpha
from traffic_lib.road import ends_of
from traffic_lib.state import StationaryState

__all__ = [
    "CAR",
    "COLOURS",
    "FREE",
    "JAM",
    "WALL",
    "plot_configurations",
    "plot_phase_diagram",
    "plot_profile",
    "plot_space_time",
    "use_book_style",
]

# Okabe and Ito's colours, which stay distinct for colour-blind readers.
FREE = "#0072B2"
JAM = "#D55E00"
WALL = "#009E73"
CAR = "#333333"
COLOURS = (FREE, JAM, WALL, "#CC79A7", "#E69F00", "#56B4E9")


def use_book_style() -> None:
    """Make Matplotlib's figures look like the book's from now on."""
    style: dict[Any, Any] = {
        "figure.figsize": (6.8, 3.4),
        "figure.constrained_layout.use": True,
        "font.size": 11,
        "axes.titlesize": 11,
        "axes.prop_cycle": plt.cycler(color=COLOURS),  # type: ignore[attr-defined]
        "axes.spines.top": False,
        "axes.spines.right": False,
        "legend.frameon": False,
        "legend.fontsize": 10,
        "lines.linewidth": 1.8,
        "lines.markersize": 4.5,
    }
    plt.rcParams.update(style)


def plot_configurations(
    configurations: Sequence[Configuration] | StationaryState,
    *,
    labels: Sequence[object] | None = None,
    parts: int | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw short roads, one under another, as rows of sites with cars on them.

    Site i of row k, both as the axes count them, is centred on (i, k): sites count
    from 1, and rows from 0 downwards. With ``parts=v_max``, the free part, middle
    part and jam of each row take their colours. Given the stationary state of a short
    road, it draws the ten likeliest configurations, with their probabilities.

    Examples
    --------
    >>> ax = plot_configurations(["01010", "00101"], labels=["now", "next"])
    >>> ax.get_xlabel()
    'site'
    """
    if isinstance(configurations, StationaryState):
        law = configurations.law()
        chance = dict(zip(law, _numbers("the law", [*law.values()], 1), strict=True))
        configurations = sorted(filter(law.get, law), key=lambda c: -chance[c])[:10]
        if labels is None:
            labels = [f"{chance[row]:.3g}" for row in configurations]
    if isinstance(configurations, str):
        configurations = [configurations]
    if not np.iterable(configurations):
        raise TypeError(f"configurations must be a list, not {shown(configurations)}")
    rows = [check.configuration(row) for row in configurations]
    length = max(map(len, rows), default=0)
    if not 0 < length * len(rows) <= 5000:
        raise ValueError(
            f"configurations must hold from 1 to 5,000 sites in all, not "
            f"{length * len(rows):,}; plot_space_time draws more"
        )
    names = [str(label) for label in labels] if np.iterable(labels) else []
    if labels is not None and len(names) != len(rows):
        raise ValueError(f"labels must name {len(rows)} rows, not be {shown(labels)}")
    if ax is None:
        cell = min(0.42, 6 / length)
        _, ax = plt.subplots(figsize=(cell * length + 1.2, cell * len(rows) + 0.7))

    for k, row in enumerate(rows):
        colours = [CAR] * len(row)
        if parts is not None:
            sizes = [len(part) for part in split(row, parts)]
            colours = np.repeat([FREE, WALL, JAM], sizes).tolist()
        for site, (occupied, colour) in enumerate(zip(row, colours, strict=True), 1):
            corner = (site - 0.47, k - 0.38)
            ax.add_patch(Rectangle(corner, 0.94, 0.76, color=colour, alpha=0.13, lw=0))
            if occupied:
                corner = (site - 0.22, k - 0.1)
                body = FancyBboxPatch(corner, 0.44, 0.2, "round,pad=0.12", color=colour)
                ax.add_patch(body)

    ax.set(xlim=(0.4, length + 0.6), ylim=(len(rows) - 0.5, -0.5), aspect="equal")
    ax.set_xlabel("site")
    ax.set_xticks(range(1, length + 1, 1 + (length - 1) // 20))
    ax.set_yticks(range(len(names)), names)
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    return ax


def plot_space_time(history: ArrayLike | Evolution, *, ax: Axes | None = None) -> Axes:
    """Draw a history from :func:`~traffic_lib.simulate`, time running downwards.

    The densities of :func:`~traffic_lib.evolve` are drawn as shades of grey.

    Examples
    --------
    >>> plot_space_time([[1, 0, 0], [0, 0, 1]]).get_ylabel()
    'time $t$'
    """
    if isinstance(history, StationaryState):
        raise TypeError(
            "history must change in time, and a stationary state does not; pass "
            "simulate(state.road, steps), or use plot_profile"
        )
    if isinstance(history, Evolution):
        history = history.density
    cells = _numbers("history", history, dimensions=2)
    if not np.all(abs(cells - 0.5) < 0.5 + 1e-9):
        warnings.warn(
            "history has values outside 0 to 1, which no shade shows", stacklevel=2
        )
    ax = ax or plt.subplots()[1]
    times, length = cells.shape
    ax.imshow(
        cells,
        cmap=LinearSegmentedColormap.from_list("cars", ["white", CAR]),
        origin="upper",
        vmin=0,
        vmax=1,
        aspect="auto",
        extent=(0.5, length + 0.5, times - 0.5, -0.5),
        interpolation_stage="rgba",
    )
    ax.set(xlabel="site $i$", ylabel="time $t$")
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    ax.spines[:].set_visible(True)
    return ax


def plot_profile(
    density: ArrayLike | StationaryState | Measurement,
    error: ArrayLike | None = None,
    *,
    ax: Axes | None = None,
    **style: Any,
) -> Axes:
    """Draw a density against the site: a line or, given errors, points with bars.

    A stationary state or a measurement may stand for its density, and for its errors.
    Further keywords, such as ``color`` and ``label``, go to Matplotlib.

    Examples
    --------
    >>> plot_profile([0.2, 0.3, 0.5]).lines[0].get_xdata().tolist()
    [1, 2, 3]
    """
    if isinstance(density, StationaryState):
        density = density.density()
    elif isinstance(density, Measurement):
        error = density.density_error if error is None else error
        density = density.density
    values = _numbers("density", density, dimensions=1)
    bars = None if error is None else _numbers("error", error, dimensions=1)
    ax = ax or plt.subplots()[1]
    sites = np.arange(1, len(values) + 1)
    if bars is None:
        ax.plot(sites, values, **style)
    else:
        ax.errorbar(sites, values, bars, **{"fmt": "o", "elinewidth": 1, **style})
    ax.set(xlabel="site $i$", ylabel=r"density $\rho_i$")
    ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    return ax


def plot_phase_diagram(
    v_max: int | StationaryState = 2, *, ax: Axes | None = None
) -> Axes:
    r"""Draw the two phases, with alpha across and beta up, and the line between.

    Given a stationary state in place of ``v_max``, it marks that road's rates.

    Examples
    --------
    >>> plot_phase_diagram(v_max=3).get_xlabel()
    'entry probability $\\alpha$'
    """
    point = None
    if isinstance(v_max, StationaryState):
        ends = ends_of(v_max.road).converted(check.float_rate)
        if ends.five_rates:
            raise ValueError(f"{ends} has five rates, and so no place in this plane")
        v_max, point = ends.v_max, (ends.alphas[0], ends.betas[0])
    beta = np.linspace(0, 1, 201)
    line = coexistence_alpha(beta, v_max)
    ax = ax or plt.subplots(figsize=(3.9, 3.8))[1]
    ax.fill_betweenx(beta, 0, line, color=FREE, alpha=0.18, lw=0)
    ax.fill_betweenx(beta, line, 1, color=JAM, alpha=0.18, lw=0)
    ax.plot(line, beta, color=WALL, lw=2.5)
    if point is not None:
        ax.plot(*point, "o", color=CAR, markersize=7, clip_on=False)
    ax.text(0.05, 0.88, "free flow", color=FREE, weight="bold")
    ax.text(0.95, 0.08, "jam", color=JAM, weight="bold", ha="right")
    ax.set(xlim=(0, 1), ylim=(0, 1), aspect="equal")
    ax.set(xlabel=r"entry probability $\alpha$", ylabel=r"exit probability $\beta$")
    ax.spines[:].set_visible(True)
    return ax


def _numbers(name: str, value: object, dimensions: int) -> Array:
    message = f"{name} must be a {dimensions}-dimensional array of numbers"
    try:
        array = np.asarray(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise TypeError(f"{message}, not {shown(value)}") from None
    if array.ndim != dimensions or array.size == 0:
        raise ValueError(f"{message}, not of shape {array.shape}")
    return array

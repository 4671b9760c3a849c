"""Widgets that compute in the browser, so they need no kernel and no network.

Give parameters as keywords. Each is a trait: it follows the widget's controls,
moves them when set, and can be tied to any other with ``ipywidgets.link``. Rates,
densities and noise run from 0 to 1, ``v_max`` from 1 to 5, and ``pace``, the steps
shown in a second, from 1 to 60.
"""

from __future__ import annotations

from matplotlib.figure import Figure

from traffic_lib._checks import check_choice
from traffic_lib.road import Road
from traffic_lib.widgets import _stills
from traffic_lib.widgets._base import Parameter, Widget, integer, share, sites

__all__ = [
    "EdenWidget",
    "MatrixProductWidget",
    "PhaseDiagramWidget",
    "RingWidget",
    "RoadWidget",
    "SpectrumWidget",
    "WallWidget",
]


class RoadWidget(Widget):
    """Moving cars, their space-time diagram, and their average beside the exact one.

    Its parameters are ``alpha``, ``beta``, ``v_max``, ``length`` (6 to 200) and
    ``pace``.

    Examples
    --------
    >>> RoadWidget(beta=0.4)
    RoadWidget(alpha=0.3, beta=0.4, length=60, pace=12, v_max=2)
    """

    _view = "road"
    alpha, beta = share(0.3), share(0.6)
    v_max, length, pace = integer(2, 1, 5), integer(60, 6, 200), integer(12, 1, 60)

    def _draw(self, figure: Figure) -> None:
        _stills.road(figure, Road(self.length, self.alpha, self.beta, self.v_max))


class RingWidget(Widget):
    """A ring of 100 sites, and its measured current on the fundamental diagram.

    Its parameters are ``density``, ``v_max``, ``noise``, ``pace`` and ``drivers``,
    which is ``"fukui-ishibashi"`` or ``"nagel-schreckenberg"``.

    Examples
    --------
    >>> RingWidget(density=0.5).noise
    0.0
    """

    _view = "ring"
    density, noise = share(0.2), share(0.0)
    v_max, pace = integer(2, 1, 5), integer(12, 1, 60)
    drivers = Parameter(
        "fukui-ishibashi", lambda name, x: check_choice(name, x, [*_stills.DRIVERS])
    )

    def _draw(self, figure: Figure) -> None:
        _stills.ring(figure, self.density, self.v_max, self.noise, self.drivers)


class EdenWidget(Widget):
    """A configuration's predecessors, successors, forbidden word and three parts.

    Its parameters are ``configuration`` (6 to 20 sites) and ``v_max``.

    Examples
    --------
    >>> EdenWidget(configuration=[1, 1, 0, 0, 0, 0]).configuration
    '110000'
    """

    _view = "eden"
    configuration, v_max = sites("01000100110100"), integer(2, 1, 5)

    def _draw(self, figure: Figure) -> None:
        _stills.eden(figure, self.configuration, self.v_max)


class MatrixProductWidget(Widget):
    """The matrix product of one configuration, a window at a time.

    Its parameters are ``configuration`` (6 to 20 sites), ``alpha``, ``beta`` and
    ``window``, the window's first site. One past the end shows the last window.

    Examples
    --------
    >>> MatrixProductWidget(window=3).window
    3
    """

    _view = "matrix-product"
    configuration, window = sites("010001001101"), integer(1, 1, 18)
    alpha, beta = share(0.3), share(0.6)

    def _draw(self, figure: Figure) -> None:
        _stills.matrix_product(figure, self.configuration, self.alpha, self.beta)


class PhaseDiagramWidget(Widget):
    """A point to drag over the phase diagram, with its exact profile and current.

    Its parameters are ``alpha``, ``beta``, ``v_max`` and ``length`` (6 to 1000).

    Examples
    --------
    >>> PhaseDiagramWidget(length=1000)
    PhaseDiagramWidget(alpha=0.3, beta=0.6, length=1000, v_max=2)
    """

    _view = "phase-diagram"
    alpha, beta = share(0.3), share(0.6)
    v_max, length = integer(2, 1, 5), integer(60, 6, 1000)

    def _draw(self, figure: Figure) -> None:
        road = Road(self.length, self.alpha, self.beta, self.v_max)
        _stills.phase_diagram(figure, road)


class SpectrumWidget(Widget):
    """The eigenvalues of F and J. Its parameters are ``alpha`` and ``beta``.

    Examples
    --------
    >>> SpectrumWidget(alpha=0.375, beta=0.5)
    SpectrumWidget(alpha=0.375, beta=0.5)
    """

    _view = "spectrum"
    alpha, beta = share(0.3), share(0.6)

    def _draw(self, figure: Figure) -> None:
        _stills.spectrum(figure, self.alpha, self.beta)


class WallWidget(Widget):
    """The wall's random walk, and a record of its visits beside its exact law.

    Its parameters are ``alpha``, ``beta``, ``v_max``, ``length`` (6 to 200) and
    ``pace``.

    Examples
    --------
    >>> WallWidget(v_max=3).length
    40
    """

    _view = "wall"
    alpha, beta = share(0.35), share(0.5)
    v_max, length, pace = integer(2, 1, 5), integer(40, 6, 200), integer(40, 1, 60)

    def _draw(self, figure: Figure) -> None:
        _stills.wall(figure, Road(self.length, self.alpha, self.beta, self.v_max))

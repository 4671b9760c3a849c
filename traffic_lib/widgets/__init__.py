"""Widgets that compute in the browser, so they need no kernel and no network.

Give parameters as keywords. Each is a trait: it follows the widget's controls,
moves them when set, and can be tied to any other with ``ipywidgets.link``.
``pace`` is the number of steps shown in a second.

>>> RoadWidget(beta=0.4)
RoadWidget(alpha=0.3, beta=0.4, length=60, pace=12, v_max=2)
>>> EdenWidget(configuration=[1, 1, 0, 0, 0, 0]).configuration
'110000'
"""

from traffic_lib.widgets._beyond import (
    EvolutionWidget,
    ExclusionWidget,
    ModesWidget,
    WallWidget,
)
from traffic_lib.widgets._model import (
    ChainWidget,
    EdenWidget,
    RingWidget,
    RoadWidget,
    StepWidget,
    WindowsWidget,
)
from traffic_lib.widgets._solution import (
    BalanceWidget,
    CovarianceWidget,
    HexagonWidget,
    MatrixProductWidget,
    PhaseDiagramWidget,
    SpectrumWidget,
)

__all__ = [
    "BalanceWidget", "ChainWidget", "CovarianceWidget", "EdenWidget",
    "EvolutionWidget", "ExclusionWidget", "HexagonWidget", "MatrixProductWidget",
    "ModesWidget", "PhaseDiagramWidget", "RingWidget", "RoadWidget",
    "SpectrumWidget", "StepWidget", "WallWidget", "WindowsWidget",
]  # fmt: skip

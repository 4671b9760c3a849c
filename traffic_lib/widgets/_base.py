"""What all widgets share: checked parameters, and one look for each kind of reader."""

import base64
import html
import inspect
import io
import json
import math
import numbers
import re
import sys
from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar

import anywidget
import matplotlib as mpl
import traitlets
from matplotlib.figure import Figure

from traffic_lib._support import check
from traffic_lib.plots import use_book_style
from traffic_lib.road import Road
from traffic_lib.widgets import _script


class BadValueError(traitlets.TraitError, ValueError):
    """As a TraitError, it makes ``hold_trait_notifications`` roll back."""


class BadTypeError(traitlets.TraitError, TypeError):
    """The same, for a value of the wrong kind."""


class Parameter(traitlets.TraitType[Any, Any]):
    """A trait that syncs with the browser, and passes through the library's checks."""

    def __init__(self, default: Any, allowed: str, check: Callable[[str, Any], Any]):
        super().__init__(default)
        self.allowed, self.check = allowed, check
        self.tag(sync=True, parameter=True)

    def validate(self, obj: Any, value: Any) -> Any:
        try:
            return self.check(str(self.name), value)
        except ValueError as error:
            raise BadValueError(str(error)) from None
        except TypeError as error:
            raise BadTypeError(str(error)) from None


class Count(Parameter):
    """An integer. Like an IntSlider, it drops the fraction of a float sent to it."""

    def validate(self, obj: Any, value: Any) -> Any:
        if isinstance(value, float) and math.isfinite(value):
            steady = round(value, 9)  # a slider's 7 may arrive as 6.999...
            # A fraction among the keywords is a slip, and no slider's doing.
            if steady.is_integer() or obj._is_built:
                value = int(steady)
        return super().validate(obj, value)


def share(default: float, low: float = 0, high: float = 1) -> Parameter:
    def checked(name: str, value: Any) -> float:
        return _check_range(name, check.float_rate(name, value), low, high)

    return Parameter(default, f"{low} to {high}", checked)


def number(default: float, low: float, high: float) -> Parameter:
    return Parameter(
        default, f"{low} to {high}", partial(_check_range, low=low, high=high)
    )


def one_of(*choices: str) -> Parameter:
    allowed = " or ".join(f'``"{choice}"``' for choice in choices)
    return Parameter(choices[0], allowed, partial(check.choice, choices=choices))


def _check_range(name: str, value: Any, low: float, high: float) -> float:
    message = (
        f"{name} must be a number from {low} to {high} here, not {check.shown(value)}"
    )
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(message)
    if not low <= float(value) <= high:
        raise ValueError(message)
    return float(value)


def integer(default: int, low: int, high: int) -> Parameter:
    return Count(
        default, f"{low} to {high}", partial(check.integer, low=low, high=high)
    )


def sites(default: str, fewest: int = 6) -> Parameter:
    def checked(name: str, value: Any) -> str:
        text = check.text(value, name=name)
        if not fewest <= len(text) <= 20:
            raise ValueError(
                f"{name} must have from {fewest} to 20 sites, not {check.shown(text)}"
            )
        return text

    return Parameter(default, f"{fewest} to 20 sites", checked)


class Widget(anywidget.AnyWidget):
    """Live in a notebook, live in a page with no kernel, and a picture in print."""

    _view: ClassVar[str]  # its module in js/views: phase-diagram, say
    _esm = traitlets.Unicode().tag(sync=True)
    _is_built = False

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        traits = {n: x for n, x in vars(cls).items() if isinstance(x, Parameter)}
        if traits and cls.__module__.startswith(__package__):
            cls._view = "-".join(re.findall("[A-Z][a-z]+", cls.__name__)[:-1]).lower()
            listed = ", ".join(f"``{n}`` ({x.allowed})" for n, x in traits.items())
            cls.__doc__ = f"{inspect.getdoc(cls)}\n\nIts parameters are {listed}."

    def __init__(self, **parameters: Any) -> None:
        names = sorted(self.class_trait_names(parameter=True))
        for name in parameters:
            if not self.has_trait(name) and name != "model_id":
                raise TypeError(
                    f"{type(self).__name__} has no parameter {name!r}; "
                    f"it has {', '.join(names)}"
                )
        super().__init__(_esm=_script.for_notebook(self._view), **parameters)
        self._is_built = True

    def __repr__(self) -> str:
        values = (f"{name}={value!r}" for name, value in self._values().items())
        return f"{type(self).__name__}({', '.join(values)})"

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = super()._repr_mimebundle_(**kwargs) or ({}, {})
        still = {"text/plain": repr(self)}
        # In a browser nobody would see the picture, and it may have to fetch SciPy.
        if sys.platform != "emscripten":
            still["image/png"] = self._png()
        return {**data, **still, "text/html": self._html()}, metadata

    def _values(self) -> dict[str, Any]:
        return dict(sorted(self.trait_values(parameter=True).items()))

    def _html(self) -> str:
        tag = f"traffic-{self._view}"
        state = html.escape(json.dumps(self._values()))
        title = f' title="{html.escape(self.tooltip)}"' if self.tooltip else ""
        return (
            f'<{tag} data-state="{state}"{title}>This widget needs JavaScript.</{tag}>'
            f"<script>{_script.for_page(self._view, tag)}</script>"
        )

    def _png(self) -> str:
        picture = io.BytesIO()
        with mpl.rc_context():
            use_book_style()
            figure = Figure(figsize=(6.8, 3.1), dpi=170)
            try:
                self._draw(figure)
            except ValueError as reason:  # an edge of the square with nothing to show
                figure.clear()
                figure.text(0.5, 0.5, str(reason), ha="center", wrap=True)
            figure.savefig(picture, format="png")
        return base64.b64encode(picture.getvalue()).decode()

    def _draw(self, figure: Figure) -> None:
        """Draw a still picture. Every build draws them all, so simulate little."""
        raise NotImplementedError

    def _road(self) -> Road:
        values = self._values()
        sites = len(values.get("configuration", "")) or values["v_max"] + 1
        length = values.get("length", sites)
        return Road(length, values["alpha"], values["beta"], values["v_max"])

"""How a formula in alpha and beta also takes a Road, or arrays of rates."""

import functools
import inspect
import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from types import FunctionType
from typing import Any, TypeAlias

import numpy as np

from traffic_lib._support import arrays, check
from traffic_lib._support.progress import counted_steps
from traffic_lib._support.types import Probability
from traffic_lib.road import Road, ends_of

Formula: TypeAlias = Callable[..., Any]


@dataclass(frozen=True)
class Unequal:
    """The rates at one end of a road with five. Unlike a tuple, this is no sweep."""

    rates: tuple[Probability, ...]


def of_rates(
    *, pointwise: bool = False, five_rates: bool = False
) -> Callable[[Formula], Formula]:
    """Let a Road stand for a formula's length, alpha, beta and v_max.

    A ``pointwise`` formula is called at each point of any arrays among those. One that
    knows ``five_rates`` may get an Unequal; the others refuse such a road.
    """

    def decorate(formula: Formula) -> Formula:
        signature = inspect.signature(formula)

        def call(*args: Any, **kwargs: Any) -> Any:
            roads = [x for x in [*args, *kwargs.values()] if isinstance(x, Road)]
            if roads:
                args = tuple(x for x in args if x is not roads[0])
                kwargs = {name: x for name, x in kwargs.items() if x is not roads[0]}
                fields = _fields(roads[0], formula, five_rates)
                if set(fields) & set(signature.bind_partial(*args, **kwargs).arguments):
                    raise TypeError(
                        f"{formula.__name__} takes a Road in place of "
                        f"{', '.join(fields)}, and not as well"
                    )
                kwargs |= fields
            given = signature.bind(*args, **kwargs).arguments
            if pointwise or five_rates:
                _warn_of_tuples(given)
            return _at_each_point(formula, given) if pointwise else formula(**given)

        return _in_the_name_of(formula, call)

    return decorate


def _fields(road: Road, formula: Formula, five_rates: bool) -> dict[str, Any]:
    wanted, name = inspect.signature(formula).parameters, formula.__name__
    if "v_max" not in wanted and road.v_max != 2:
        raise ValueError(f"{name} holds at v_max=2 only, not for {road}")
    fields, ends = dict(vars(road)), ends_of(road)
    for end, rates in [("alpha", ends.alphas), ("beta", ends.betas)]:
        rates = tuple(map(ends.numbers.result, rates))
        fields[end] = Unequal(rates) if len(set(rates)) > 1 else rates[0]
        if end in wanted and isinstance(fields[end], Unequal) and not five_rates:
            raise ValueError(
                f"{name} needs one {end}, not the unequal rates of {road}. "
                "stationary_state and wall_distribution cover five rates."
            )
    return {field: value for field, value in fields.items() if field in wanted}


def _warn_of_tuples(given: dict[str, Any]) -> None:
    for name, count in [("alpha", 3), ("beta", 2)]:
        rates = given.get(name)
        if type(rates) is tuple and len(rates) == count and given.get("v_max", 2) == 2:
            warnings.warn(
                f"{name}={check.shown(rates)} is read as a sweep over {count} roads. "
                "For one road with five rates, pass the Road itself in place of the "
                "rates. For a sweep, pass a list.",
                stacklevel=4,
            )


def _at_each_point(formula: Formula, given: dict[str, Any]) -> Any:
    swept = {name: given[name] for name in ("length", "alpha", "beta") if name in given}
    if not any(map(arrays.is_array, swept.values())):
        return formula(**given)
    rates = {name: swept[name] for name in swept if name != "length"}
    swept |= zip(rates, arrays.of_one_kind(**rates), strict=True)
    grids = arrays.broadcast(**{n: np.asarray(x, object) for n, x in swept.items()})
    results = []
    for n in counted_steps(grids[0].size):
        given.update(zip(swept, (grid.flat[n] for grid in grids), strict=True))
        try:
            results.append(formula(**given))
        except check.ShutRoadError:
            check.warn_of_shut_road()
            results.append(math.nan)
    return _stacked(results, grids[0].shape)


def _stacked(results: list[Any], shape: tuple[int, ...]) -> Any:
    if results and isinstance(results[0], tuple):  # a named tuple of arrays
        fields = zip(*results, strict=True)
        return type(results[0])(*(_stacked(list(field), shape) for field in fields))
    stack = np.array(results)
    return stack.reshape(shape + stack.shape[1:])


def _in_the_name_of(formula: Formula, call: Formula) -> Formula:
    """Wrap ``call`` so that even its frame has the formula's name and module.

    The assignments' ``own_work`` reads those from the frame that enters the library.
    """

    def wrapper(*args: Any, **kwargs: Any) -> Any:
        return call(*args, **kwargs)

    code = wrapper.__code__.replace(co_name=formula.__name__)
    renamed = FunctionType(code, formula.__globals__, closure=wrapper.__closure__)
    return functools.wraps(formula)(renamed)

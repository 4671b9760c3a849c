"""Arrays of rates, where a formula was written for one."""

from typing import Any

import numpy as np

from traffic_lib._support import check
from traffic_lib._support.numbers import Arithmetic
from traffic_lib._support.types import Array


def is_array(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0


def unwrapped(values: Array) -> Any:
    """Return an array as it is, unless it stands for a single value."""
    return values if np.ndim(values) else np.asarray(values).item()


def broadcast(**arrays: Any) -> tuple[Array, ...]:
    try:
        return np.broadcast_arrays(*arrays.values())
    except ValueError:
        shapes = (str(np.shape(array)) for array in arrays.values())
        raise ValueError(
            f"{' and '.join(arrays)} must have shapes that broadcast together, not "
            f"{' and '.join(shapes)}"
        ) from None


def of_one_kind(**given: Any) -> list[Array]:
    """Check these rates, and return arrays of one shape and one kind of number."""
    stack = np.stack(
        broadcast(**{name: _checked(name, x) for name, x in given.items()})
    )
    if stack.dtype == object and stack.size:  # fractions or symbols
        numbers = Arithmetic(*stack.flat)
        stack = numbers.results(numbers.array(numbers.rates)).reshape(stack.shape)
    else:
        stack = stack.astype(float)
    return [stack[n, ...] for n in range(len(stack))]


def rates(name: str, value: Any) -> Any:
    """Return one checked rate, or an array of them in one kind of number."""
    return (
        of_one_kind(**{name: value})[0] if is_array(value) else check.rate(name, value)
    )


def float_rates(name: str, value: Any) -> Array:
    values = _checked(name, value)
    for rate in values.flat if values.dtype == object else []:
        check.float_rate(name, rate)
    return values.astype(float)


def _checked(name: str, value: Any) -> Array:
    if not is_array(value):
        return np.array(check.rate(name, value))
    values = np.asarray(value, dtype=getattr(value, "dtype", object))
    if values.dtype.kind == "f":  # a large grid is checked at once
        for rate in values[~((values >= 0) & (values <= 1))][:1]:
            check.rate(name, rate.item())
        return values
    return np.array([check.rate(name, x) for x in values.flat]).reshape(values.shape)

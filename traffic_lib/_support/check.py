"""Checks on arguments. Each returns its argument in one standard form."""

import contextlib
import numbers
import warnings
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from traffic_lib._support.numbers import is_symbolic
from traffic_lib._support.types import Cars, Number

MAX_SPEED = 20


def shown(value: object) -> str:
    """Quote a value, cut short enough for an error message."""
    if isinstance(value, int) and value.bit_length() > 190:
        return f"an integer of {value.bit_length()} bits"
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def integer(
    name: str, value: Any, low: int, high: int | None = None, why: str = ""
) -> int:
    allowed = f"from {low} to {high:,}" if high is not None else f"of at least {low}"
    message = f"{name} must be an integer {allowed}, not {shown(value)}"
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    is_whole = isinstance(value, float | np.floating) and value.is_integer()  # as 1e4
    if isinstance(value, bool) or not (is_whole or isinstance(value, numbers.Integral)):
        raise TypeError(message)
    number = int(value)
    if number < low or (high is not None and number > high):
        raise ValueError(f"{message}: {why}" if why else message)
    return number


def v_max(value: Any) -> int:
    return integer("v_max", value, 1, MAX_SPEED)


def length(value: Any, v_max: int) -> int:
    return integer("length", value, v_max + 1, why=f"it has to exceed v_max={v_max}")


def rate(name: str, value: Any) -> Number:
    """Return a probability as an int, float, Fraction or SymPy expression."""
    message = (
        f"{name} must be a probability from 0 to 1 (a float, a Fraction or a "
        f"SymPy expression), not {shown(value)}"
    )
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    checked: Number
    if isinstance(value, bool):
        raise TypeError(message)
    if isinstance(value, numbers.Integral):
        checked = int(value)
    elif isinstance(value, numbers.Rational):
        checked = Fraction(int(value.numerator), int(value.denominator))
    elif isinstance(value, numbers.Real):
        checked = float(value)
    elif is_symbolic(value):
        if value.is_number and not (value.is_real and 0 <= value <= 1):
            raise ValueError(message)
        return value
    else:
        raise TypeError(message)
    if not 0 <= checked <= 1:  # NaN fails this too
        raise ValueError(message)
    return checked


def float_rate(name: str, value: Any) -> float:
    """Return a probability as a float, for work that symbols cannot do."""
    checked = rate(name, value)
    if is_symbolic(checked) and not checked.is_number:
        raise TypeError(f"{name} must be a number from 0 to 1 here, not {shown(value)}")
    return float(checked)


def exact_rate(name: str, value: Any) -> Fraction:
    """Return a probability as a Fraction, so that none is rounded on to 0 or 1."""
    checked = rate(name, value)
    is_exact = isinstance(checked, Fraction)
    return Fraction(checked if is_exact else float_rate(name, checked))


def configuration(
    value: Any, length: int | None = None, name: str = "configuration"
) -> Cars:
    """Return a string or a sequence of 0 and 1 as an array."""
    message = f"{name} must be a string or a sequence of 0 and 1, not {shown(value)}"
    if isinstance(value, str):
        if set(value) - {"0", "1"}:
            raise ValueError(message)
        cars = np.frombuffer(value.encode(), dtype=np.uint8) - np.uint8(ord("0"))
    else:
        try:
            sites = np.asarray(value)
        except ValueError:
            raise TypeError(message) from None
        if sites.ndim != 1:
            raise TypeError(message)
        if not np.all((sites == 0) | (sites == 1)):
            raise ValueError(message)
        cars = (sites == 1).astype(np.uint8)
    if len(cars) == 0 or (length is not None and len(cars) != length):
        wanted = "at least one site" if length is None else f"{length} sites"
        raise ValueError(
            f"{name} must have {wanted}, but {shown(value)} has {len(cars)}"
        )
    return cars


def as_text(cars: Cars) -> str:
    return (cars + np.uint8(ord("0"))).tobytes().decode()


def text(value: Any, length: int | None = None, name: str = "configuration") -> str:
    return as_text(configuration(value, length, name))


def windowed(value: Any, v_max: int) -> str:
    """Return a configuration that is long enough to hold a window, as a string."""
    if len(sites := text(value)) <= v_max:
        raise ValueError(
            f"configuration must have at least {v_max + 1} sites, not {shown(sites)}"
        )
    return sites


def choice(name: str, value: Any, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        allowed = ", ".join(map(repr, choices))
        raise ValueError(f"{name} must be one of {allowed}, not {shown(value)}")
    return value


def seed(value: Any) -> np.random.Generator:
    if isinstance(value, numbers.Real):
        value = integer("seed", value, 0)
    try:
        return np.random.default_rng(value)
    except (TypeError, ValueError):
        raise TypeError(
            "seed must be an integer of at least 0, a list of them, or a NumPy "
            f"SeedSequence or Generator, not {shown(value)}"
        ) from None


def dtype(value: DTypeLike) -> np.dtype[Any]:
    with contextlib.suppress(TypeError):
        if value is not None and np.dtype(value).kind in "biuf":
            return np.dtype(value)
    raise TypeError(
        f"dtype must be a type of number, such as numpy.uint8, not {shown(value)}"
    )


class ShutRoadError(ValueError):
    def __str__(self) -> str:
        return (
            "alpha=0 with beta=0 has no unique stationary state: a road that is shut "
            "at both ends keeps whatever cars it starts with"
        )


def warn_of_shut_road() -> None:
    message = f"{ShutRoadError()}, so the result is undefined at that point"
    warnings.warn(message, RuntimeWarning, stacklevel=3)

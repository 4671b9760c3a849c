"""One formula, three kinds of number: floats, fractions and symbols."""

import math
import sys
import warnings
from collections.abc import Sequence
from contextlib import AbstractContextManager
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from fractions import Fraction
from typing import Any

import numpy as np

from traffic_lib._support.types import Array, Number


def is_symbolic(value: object) -> bool:
    # Nobody can hold a symbol without having imported SymPy, so we need not.
    module = sys.modules.get("sympy.core.expr")
    return module is not None and isinstance(value, module.Expr)


class Arithmetic:
    """The kind of number that some rates call for, and the rates in that kind.

    One symbol makes everything symbolic; otherwise one float makes everything a
    float. The integers 0 and 1 follow the other rates, and alone give floats.
    """

    def __init__(self, *rates: Number) -> None:
        self.rates: Sequence[Number]
        self.one: Number
        if any(map(is_symbolic, rates)):
            import sympy

            # Elements of a field cancel common factors as they go. Plain SymPy
            # expressions would swell, and could not be compared with zero.
            self.kind = "symbols"
            exact = [sympy.nsimplify(rate, rational=True) for rate in rates]
            field, _ = sympy.sfield(exact, domain=sympy.QQ)
            self.rates = [field.from_expr(rate) for rate in exact]
            self.one = field.one
        else:
            types = set(map(type, rates))
            is_exact = Fraction in types and float not in types
            self.kind = "fractions" if is_exact else "floats"
            convert = Fraction if is_exact else float
            self.rates = [convert(rate) for rate in rates]
            self.one = convert(1)
        self.zero = self.one - self.one
        self.dtype = float if self.kind == "floats" else object

    @property
    def bits(self) -> int:
        """The size of the largest denominator, which sets the cost of fractions."""
        if self.kind != "fractions":
            return 0
        return max(int(rate.denominator.bit_length()) for rate in self.rates)

    def choose(self, floats: int, fractions: int, symbols: int) -> int:
        return {"floats": floats, "fractions": fractions, "symbols": symbols}[self.kind]

    def array(self, entries: Any) -> Array:
        """Return nested lists as an array in which even 0 and 1 are of this kind."""
        return np.asarray(np.array(entries, dtype=self.dtype) + self.zeros(()))

    def zeros(self, shape: int | tuple[int, ...]) -> Array:
        return np.full(shape, self.zero, dtype=self.dtype)

    def result(self, value: Number) -> Number:
        """Return a working number as the float, Fraction or expression users get."""
        if self.kind == "floats":
            return float(value)
        value = self.one * value
        return value.as_expr() if self.kind == "symbols" else value

    def results(self, values: Array) -> Array:
        if self.kind == "floats":
            return np.array(values, dtype=float)
        return np.asarray(np.frompyfunc(self.result, 1, 1)(values))


def as_decimal(value: Fraction) -> Decimal:
    return Decimal(value.numerator) / value.denominator


def from_decimal(value: Decimal) -> tuple[float, int]:
    """Return (x, e) with value = x * 2**e, for a value beyond a float's range."""
    exponent = round(value.adjusted() * math.log2(10)) if value else 0
    return float(value / Decimal(2) ** exponent), exponent


def shifted(values: Array, exponents: Array) -> Array:
    """Return values * 2**exponents, however large the exponents are."""
    return np.asarray(np.ldexp(values, exponents.clip(-5000, 5000).astype(np.intc)))


def wide_decimals(digits: int = 40) -> AbstractContextManager[Context]:
    """Compute with decimals that have digits to spare and never underflow."""
    return localcontext(Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX))


def precise_numbers(digits: int) -> Any:
    """Return an mpmath context of our own, so that the user's precision stands."""
    import mpmath

    context = mpmath.mp.clone()
    context.dps = digits
    return context


def leading_zeros(*rates: float | Fraction) -> int:
    """Count the decimal places of the smallest rate above 0, up to its first digit."""
    above, below = min(rate or 1 for rate in rates).as_integer_ratio()
    return math.ceil(math.log10(below) - math.log10(above))


def warn_of_underflow(advice: str) -> None:
    warnings.warn(
        f"this probability is not zero, but it is below {sys.float_info.min:.0e}, "
        f"the range of a float; {advice}",
        RuntimeWarning,
        stacklevel=3,
    )

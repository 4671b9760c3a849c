"""Names for the kinds of thing that the library passes around."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

# What users give and get.
Expression: TypeAlias = Any  # SymPy's, which has no static type
Probability: TypeAlias = float | Fraction | Expression
Rates: TypeAlias = Probability | Sequence[Probability] | NDArray[Any]  # one, or a sweep
Configuration: TypeAlias = str | Sequence[int] | NDArray[Any]  # a 1 for each car
Seed: TypeAlias = int | Sequence[int] | np.random.SeedSequence | np.random.Generator

# What a calculation works in: a float, a Fraction, a Decimal or a rational function.
Number: TypeAlias = Any
Array: TypeAlias = NDArray[Any]
Vector: TypeAlias = Array
Matrix: TypeAlias = Array

Cars: TypeAlias = NDArray[np.uint8]  # a 1 on each site that has a car
Sites: TypeAlias = NDArray[np.int64]  # the sites that have cars, rising from 1
Words: TypeAlias = NDArray[np.uint64]  # a bit for each of 64 replicas

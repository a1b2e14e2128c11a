from enum import IntEnum
from typing import TypeAlias, final

import numpy as np
from numpy.typing import NDArray
from typing_extensions import disjoint_base

# fitting/sample.pyx
def is_much_repeated(repeats: float, observations: float) -> bool: ...

@disjoint_base
class Sample: ...

# fitting/model.pyx
class Verdict(IntEnum):
    FOUND = 0
    ON_BOUND = 1
    TIED = 2
    NO_MAXIMUM = 3
    UNCONVERGED = 4
    TIED_QUARTILES = 5
    UNDETERMINED = 6
    NOT_FINITE = 7
    CONSTANT = 8
    OUTSIDE_SUPPORT = 9
    SCALE_OUT_OF_RANGE = 10

@disjoint_base
class Model:
    @property
    def shapes(self) -> int: ...
    @property
    def has_unsorted_estimate(self) -> bool: ...

# fitting/distances.pyx
@final
class Distances:
    def __init__(self, sample: Sample) -> None: ...

# fit_search/condensed.pyx
@disjoint_base
class CondensedModel(Model): ...

# gennorm_fit/gennorm_model.pyx
@disjoint_base
class Gennorm(CondensedModel):
    def __init__(self, half: bool) -> None: ...

# gennorm_fit/skew_model.pyx
@final
class SkewGennorm(Gennorm):
    def __init__(self, *args: object, **kwargs: object) -> None: ...

# stable_fit/stable_likelihood.pyx
@disjoint_base
class StableLikelihood(CondensedModel): ...

# stable_fit/stable_model.pyx
@final
class Stable(StableLikelihood):
    def __init__(self, centred: bool) -> None: ...

# fitting/batch.pyx
_Array: TypeAlias = NDArray[np.float64]

@final
class Batch:
    def __init__(self, model: Model, quick: bool, single: bool, resolution: float) -> None: ...
    def censor(self, exact: _Array, low: _Array, high: _Array, counts: _Array) -> None: ...
    def run(
        self,
        rows: _Array,
        weights: _Array | None,
        ordered: bool,
        fixed: _Array,
        results: NDArray[np.void],
        covariances: _Array | None,
    ) -> None: ...

# gennorm_fit/shared_limits.pyx
class Limits:
    lowest_beta: float
    uniform_beta: float
    highest_xi: float
    double_rounding: float
    single_rounding: float

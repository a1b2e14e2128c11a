"""Draws for the laws of ``ggdfast.stats``, which take SciPy's arguments and random states."""

import numpy as np

cimport cython
cimport numpy as cnp
from libc.stdint cimport uint32_t

from ..bits.recognition cimport interface_of
from ..bits.replicas cimport Twister, next_twister_word, seed_twister
from ..bits.words cimport bitgen_t
from ..sampling.driver cimport default_dtype, draw
from ..sampling.plan cimport Plan, make_plan
from ..sampling.sampler cimport Sampler

cnp.import_array()

cdef object float64 = np.float64
cdef tuple STANDARD_PLACEMENT = (0.0, 1.0)


cpdef draw_from_state(Plan plan, state):
    """Carry out a plan on a Generator or a RandomState, or as on ``RandomState(state)``."""
    cdef Twister twister
    cdef bitgen_t bits
    if type(state) is int and 0 <= state <= 0xffffffff:
        # Making the RandomState would take a hundred times as long as a small draw.
        seed_twister(&twister, <uint32_t>state)
        bits.state, bits.next_uint64 = &twister, next_twister_word
        return draw(plan, &bits, None, default_dtype, None)
    source = state._bit_generator
    return draw(plan, interface_of(source), source.lock, default_dtype, None)


@cython.binding(True)
def draw_for_law(law, arguments, kwds, size, seed, /):
    """A method for the univariate laws: all of ``rvs``, after its keywords are set apart."""
    cdef Sampler sampler = <Sampler?>law._sampler
    cdef tuple args = tuple(arguments)
    cdef Py_ssize_t missing = sampler.parameters - len(args)
    cdef Plan plan = None
    if seed is None:
        seed = law._random_state
    elif not (type(seed) is int and 0 <= seed <= 0xffffffff):
        seed = law._check_random_state(seed)
    if missing < 0 and size is None:
        args, size, missing = args[:len(args) - 1], args[len(args) - 1], missing + 1
    if kwds or not 0 <= missing <= 2:
        shapes, loc, scale = law._parse_args(*args, **kwds)
        args = (*shapes, loc, scale)
    elif missing:
        args += STANDARD_PLACEMENT[2 - missing:]
    if "rvs" not in law._left_to_scipy and len(args) == sampler.parameters:
        try:
            plan = make_plan(sampler, args, size, law._parameterization, "auto", None, None)
        except ValueError:
            pass
    if plan is None:
        return law._draw_as_scipy_does(args, size, seed)
    values = draw_from_state(plan, seed)
    return float64(values) if plan.scalar else values[()] if not plan.shape else values

"""What every other module builds on: base classes, and the choice of SIMD level."""

include "vector/cpu.pyx"
include "vector/probe.pyx"
include "numerics/piecewise.pyx"
include "numerics/lazy_table.pyx"
include "ufunc/base.pyx"

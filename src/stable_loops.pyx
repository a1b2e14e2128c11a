# build: per level
"""The distribution functions of the stable law."""

include "stable/zolotarev.pyx"
include "stable/panels.pyx"
include "stable/series.pyx"
include "stable/law.pyx"
include "stable/quantiles.pyx"
include "stable/remote.pyx"
include "stable/distribution.pyx"

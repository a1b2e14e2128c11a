"""The samplers' tables as Python objects, so that tests can check them against their laws."""

from libc.stdlib cimport free

from ..gennorm_draws.band_table cimport BANDS, LOWEST_BANDED_BETA, PowerBand, band_index, build_band
from ..gennorm_draws.gennorm_samplers cimport polars, power_inverses, rectangles, ziggurats
from ..kalke_richter.monty_python cimport Rectangle
from ..kalke_richter.polar cimport Polar
from ..kalke_richter.ziggurat cimport Stack
from ..numerics.piecewise cimport Piece, Table
from ..sampling.inversion cimport Inverse
from ..sampling.table_cache cimport TABLES_KEPT, Cache
from ..stable_draws.grid_outline cimport STEPS
from ..stable_draws.parabolas cimport Cell, Parabolas, cell_index, parabola_at
from ..stable_draws.single_ziggurat cimport StableLayers
from ..stable_draws.stable_samplers cimport stable_inverses, stable_ziggurats
from ..stable_draws.symmetric_bands cimport (
    LEAST_PAYING_ALPHA, StableBand, alpha_index, build_stable_band,
)
from ..ziggurat.layers cimport Layers

cdef dict describe_layers(const Layers* layers):
    cdef Py_ssize_t size = (layers.layer_mask + 1) * sizeof(double)
    return {
        "entry": memoryview((<char*>layers.entry)[:size]).cast("Q").tolist(),
        "bottom": memoryview((<char*>layers.bottom)[:size]).cast("d").tolist(),
        "area": layers.area,
        "base": [layers.base[side] for side in range(1 if layers.sign_bit else 2)],
    }


def describe_band(double beta):
    """The table of a shape's band."""
    cdef PowerBand* band = NULL
    if beta >= LOWEST_BANDED_BETA:
        band = <PowerBand*>build_band(band_index(beta))
    if not band:
        raise ValueError(f"there is no band for beta={beta}")
    try:
        return describe_layers(&band.head.layers) | {
            "a": (band.least_a, band.most_a),
            "tail": (band.tail_energy, band.tail_log_height, band.tail_rate),
            "nbytes_of_all": BANDS * sizeof(PowerBand),
        }
    finally:
        free(band)


def describe_stable_band(double alpha, points=()):
    """The table of a symmetric stable law's band, and its parabolas at points that it covers."""
    cdef StableBand* band = NULL
    if LEAST_PAYING_ALPHA <= alpha <= 2.0:
        band = <StableBand*>build_stable_band(alpha_index(alpha))
    if not band:
        raise ValueError(f"there is no band for alpha={alpha}")
    cdef const Parabolas* parabolas = &band.parabolas
    try:
        radius, far = 1.0 / parabolas.inverse_radius, band.tail.distance[STEPS]
        cells = cell_index(2.0 * far * parabolas.inverse_width)
        return describe_layers(&parabolas.head.layers) | {
            "tail": band.tail,
            "alpha": (parabolas.middle_alpha - radius, parabolas.middle_alpha + radius),
            "parabolas": [parabola_at(parabolas, x) for x in points if 0.0 <= x <= far],
            "nbytes": sizeof(StableBand) + cells * sizeof(Cell),
        }
    finally:
        free(band)


cdef Cache* cache_named(str kind) except NULL:
    cdef Cache** caches = [
        &ziggurats, &power_inverses, &rectangles, &polars, &stable_ziggurats, &stable_inverses
    ]
    kinds = "ziggurat", "inverse", "monty_python", "polar", "stable ziggurat", "stable inverse"
    return caches[<int>kinds.index(kind)]


cdef dict describe_contents(Cache* cache, const void* table):
    cdef const StableLayers* stable = <const StableLayers*>table
    if cache == &ziggurats:
        return {**<dict>(<const Stack*>table)[0], "nbytes": sizeof(Stack)}
    if cache == &rectangles:
        return {**<dict>(<const Rectangle*>table)[0], "nbytes": sizeof(Rectangle)}
    if cache == &polars:
        return {"nbytes": sizeof(Polar)}
    if cache != &stable_ziggurats:
        return {"nbytes": sizeof(Table) + (<const Inverse*>table).table.capacity * sizeof(Piece)}
    sides = range(1 if stable.layers.sign_bit else 2)
    return describe_layers(&stable.layers) | {
        "peak": stable.peak,
        "flank": [stable.flank[side] for side in sides],
        "tail": [stable.tail[side] for side in sides],
        "nbytes": sizeof(StableLayers),
    }


def describe_table(str kind, double first, double second=0.0, double third=0.0):
    """A new table of one law, given the key that its builder takes."""
    cdef Cache* cache = cache_named(kind)
    cdef double[3] key = [first, second, third]
    cdef void* table = cache.build(key)
    if not table:
        raise MemoryError
    try:
        return describe_contents(cache, table)
    finally:
        cache.destroy(table)


def kept_tables(str kind):
    """For each place of a cache, the first number of its key and its count of users."""
    cdef Cache* cache = cache_named(kind)
    return [(cache.place[k].key[0], cache.place[k].users) for k in range(TABLES_KEPT)]

"""Makes NumPy ufuncs from curves."""

cdef extern from "ufunc/array_method.h":
    ctypedef struct PyArrayMethod_Context:
        pass
    ctypedef struct NpyAuxData:
        void (*free)(NpyAuxData*) noexcept
        NpyAuxData* (*clone)(NpyAuxData*) noexcept
    ctypedef int NPY_ARRAYMETHOD_FLAGS
    const NPY_ARRAYMETHOD_FLAGS LOOP_FLAGS
    int add_loop(object ufunc, int type_number, void* get_loop) except -1
    void list_classic_loops(object ufunc, void* functions, void** data, char* types, int count)
    void* data_of_caller(const PyArrayMethod_Context* context)

cimport cython
cimport numpy as cnp
from cpython.mem cimport PyMem_Free, PyMem_Malloc

from ..vector.status cimport restore_flags, save_flags
from .base cimport CDF, ISF, LOGCDF, LOGPDF, LOGSF, MAX_SHAPES, PDF, PPF, SF, UNLOCATED, Curve
from .grouping cimport Tables, make_operands, release_tables
from .operands cimport Operands
from .overlap cimport evaluate_safely

cnp.import_array()
cnp.import_ufunc()


@cython.internal
cdef class Definition:
    """What one ufunc needs to keep alive."""

    cdef Curve curve
    cdef bytes name, doc
    cdef cnp.PyUFuncGenericFunction functions[2]
    cdef void* data[2]
    cdef char types[2 * (MAX_SHAPES + 4)]


cdef struct Call:
    # The state of one call of a ufunc. NumPy frees it, with the GIL, when the call ends.
    NpyAuxData header
    void* definition
    Tables tables

ctypedef int (*StridedLoop)(
    PyArrayMethod_Context*, char**, const Py_ssize_t*, const Py_ssize_t*, Call*
) noexcept nogil


cdef void run(
    Definition ufunc, char** data, Py_ssize_t n, const Py_ssize_t* steps, bint single,
    Tables* tables,
) noexcept nogil:
    if not n:
        return
    # Branch-free code raises flags in lanes whose results it discards. NumPy must not see them.
    cdef unsigned flags = save_flags()
    cdef Operands operands = make_operands(ufunc.curve, data, steps, n, single, False)
    evaluate_safely(ufunc.curve, &operands, n, tables)
    restore_flags(flags)


cdef int float_loop(
    PyArrayMethod_Context* _context, char** data, const Py_ssize_t* length, const Py_ssize_t* steps,
    Call* call,
) noexcept nogil:
    run(<Definition>call.definition, data, length[0], steps, True, &call.tables)
    return 0


cdef int double_loop(
    PyArrayMethod_Context* _context, char** data, const Py_ssize_t* length, const Py_ssize_t* steps,
    Call* call,
) noexcept nogil:
    run(<Definition>call.definition, data, length[0], steps, False, &call.tables)
    return 0


cdef void free_call(NpyAuxData* call) noexcept:
    release_tables(&(<Call*>call).tables)
    PyMem_Free(call)


cdef NpyAuxData* clone_call(NpyAuxData* call) noexcept:
    return new_call((<Call*>call).definition)


cdef NpyAuxData* new_call(void* definition) noexcept:
    cdef Call* call = <Call*>PyMem_Malloc(sizeof(Call))
    if call:
        call.header.free, call.header.clone = free_call, clone_call
        call.definition, call.tables = definition, Tables(0, NULL)
    return <NpyAuxData*>call


cdef inline int start_call(
    PyArrayMethod_Context* context, NpyAuxData** call, NPY_ARRAYMETHOD_FLAGS* flags
) except -1:
    cdef void* definition = data_of_caller(context)
    if not definition:
        raise RuntimeError("this loop can only be run by its ufunc")
    call[0], flags[0] = new_call(definition), LOOP_FLAGS
    if not call[0]:
        raise MemoryError
    return 0


cdef int get_float_loop(
    PyArrayMethod_Context* context, int _aligned, int _move_references, const Py_ssize_t* _steps,
    StridedLoop* loop, NpyAuxData** call, NPY_ARRAYMETHOD_FLAGS* flags,
) except -1:
    loop[0] = float_loop
    return start_call(context, call, flags)


cdef int get_double_loop(
    PyArrayMethod_Context* context, int _aligned, int _move_references, const Py_ssize_t* _steps,
    StridedLoop* loop, NpyAuxData** call, NPY_ARRAYMETHOD_FLAGS* flags,
) except -1:
    loop[0] = double_loop
    return start_call(context, call, flags)


# Whoever calls a classic loop does not say when the call ends, so its tables last for one chunk.
cdef void classic_float_loop(
    char** data, const Py_ssize_t* length, const Py_ssize_t* steps, void* definition
) noexcept nogil:
    cdef Tables tables = Tables(0, NULL)
    run(<Definition>definition, data, length[0], steps, True, &tables)
    release_tables(&tables)


cdef void classic_double_loop(
    char** data, const Py_ssize_t* length, const Py_ssize_t* steps, void* definition
) noexcept nogil:
    cdef Tables tables = Tables(0, NULL)
    run(<Definition>definition, data, length[0], steps, False, &tables)
    release_tables(&tables)


cdef dict definitions = {}  # by ufunc


cdef object make_ufunc(Curve curve, bytes name, bytes doc):
    # The inputs are (*shapes, x), or (*shapes, x, loc, scale) in float64 alone if it is located.
    cdef bint located = curve.scaling != UNLOCATED
    cdef Definition definition = Definition()
    cdef int k, first = 1 if located else 0
    cdef int inputs = min(curve.shapes, <int>MAX_SHAPES) + (3 if located else 1)
    definition.curve, definition.name, definition.doc = curve, name, doc
    definition.functions[0] = <cnp.PyUFuncGenericFunction>classic_float_loop
    definition.functions[1] = <cnp.PyUFuncGenericFunction>classic_double_loop
    definition.data[0] = definition.data[1] = <void*>definition
    for k in range(inputs + 1):
        definition.types[k] = cnp.NPY_FLOAT
        definition.types[inputs + 1 + k] = cnp.NPY_DOUBLE
    ufunc = cnp.PyUFunc_FromFuncAndData(
        NULL, NULL, NULL, 0, inputs, 1, cnp.PyUFunc_None, name, doc, 0
    )
    definitions[ufunc] = definition
    if not located:
        add_loop(ufunc, cnp.NPY_FLOAT, <void*>get_float_loop)
    add_loop(ufunc, cnp.NPY_DOUBLE, <void*>get_double_loop)
    list_classic_loops(
        ufunc, definition.functions + first, definition.data + first,
        definition.types + first * (inputs + 1), 2 - first,
    )
    return ufunc


cdef dict make_family(density, probability, quantile, tuple options):
    # The ufuncs of a law by name, from its three classes of curve.
    kinds = {
        "pdf": (density, PDF), "logpdf": (density, LOGPDF),
        "cdf": (probability, CDF), "logcdf": (probability, LOGCDF),
        "sf": (probability, SF), "logsf": (probability, LOGSF),
        "ppf": (quantile, PPF), "isf": (quantile, ISF),
    }
    return {
        name: make_ufunc(kind(quantity, *options), name.encode(), b"")
        for name, (kind, quantity) in kinds.items()
    }


cdef Curve located_curve(ufunc):
    # The curve of a ufunc that `make_family` made, or None for any other callable.
    cdef Definition definition = definitions.get(ufunc) if type(ufunc) is cnp.ufunc else None
    if definition is None or definition.curve.scaling == UNLOCATED:
        return None
    return definition.curve

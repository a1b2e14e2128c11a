/* Registers a loop through NumPy's ArrayMethod interface. Unlike a classic ufunc loop, it can keep
   data for the length of one call. This header must come before any other of NumPy's. */
#define NPY_TARGET_VERSION NPY_2_0_API_VERSION
#include "numpy/arrayobject.h"
#include "numpy/ufuncobject.h"

/* The flags of our loops: they need no GIL, and leave no floating-point flag for NumPy to check. */
#define LOOP_FLAGS NPY_METH_NO_FLOATINGPOINT_ERRORS

/* Add a loop whose operands all have one type. NumPy calls `get_loop` once in each call. */
static int add_loop(PyObject *ufunc, int type_number, void *get_loop) {
    PyArray_DTypeMeta *dtypes[NPY_MAXARGS];
    PyType_Slot slots[] = {{NPY_METH_get_loop, get_loop}, {0, NULL}};
    int inputs = ((PyUFuncObject *)ufunc)->nin;
    PyArrayMethod_Spec spec = {"ggdfast", inputs, 1, NPY_NO_CASTING, LOOP_FLAGS, dtypes, slots};
    for (int k = 0; k <= inputs; k++) {
        dtypes[k] = type_number == NPY_FLOAT ? &PyArray_FloatDType : &PyArray_DoubleDType;
    }
    return PyUFunc_AddLoopFromSpec(ufunc, &spec);
}

/* List the same loops in the classic way, without registering them again. NumPy promotes other
   types by this list, and `ufunc.types` and compilers such as Numba read it. */
static void list_classic_loops(
    PyObject *object, PyUFuncGenericFunction *functions, void **data, char *types, int count
) {
    PyUFuncObject *ufunc = (PyUFuncObject *)object;
    ufunc->functions = functions;
    ufunc->data = data;
    ufunc->types = types;
    ufunc->ntypes = count;
}

/* The data that `list_classic_loops` gave the ufunc that is being called. */
static inline void *data_of_caller(const PyArrayMethod_Context *context) {
    return context->caller ? ((PyUFuncObject *)context->caller)->data[0] : NULL;
}

/* Lets Python call the instances of an extension type as it calls its own methods: with the
   arguments in an array, and without making a bound method first. */
#include <Python.h>

/* `slot` is where the instance keeps its function. */
static void call_as_method(PyObject *instance, vectorcallfunc *slot) {
    PyTypeObject *type = Py_TYPE(instance);
    type->tp_vectorcall_offset = (char *)slot - (char *)instance;
    type->tp_flags |= Py_TPFLAGS_HAVE_VECTORCALL | Py_TPFLAGS_METHOD_DESCRIPTOR;
}

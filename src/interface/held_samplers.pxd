from cpython.object cimport PyObject

cdef struct Request:
    PyObject* make_plan  # a function of the other five fields
    double alpha, beta
    int parameterization, method
    Py_ssize_t size

cdef struct Held:
    Request request
    PyObject* sampler  # a reference of its own
    double unit
    void** slot


cdef int hold_sampler(const Request* request, const void* caller, Held** held) noexcept nogil
cdef void release_sampler(Held* held) noexcept nogil

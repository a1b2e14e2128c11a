cdef enum:
    MAX_NODES = 64

cdef struct Rule:
    Py_ssize_t panels  # 0: as many as full accuracy takes
    int nodes
    double grading  # 0: chosen from the shape
    double node[MAX_NODES]
    double weight[MAX_NODES]
    bint capped  # set when doubling the panels did not converge


cdef void make_rule(Rule* rule, Py_ssize_t panels, int nodes, double grading) noexcept nogil
cdef double density(double a, double x) noexcept nogil
cdef double lower_ratio(Rule* rule, double a, double x) noexcept nogil
cdef double upper_ratio(Rule* rule, double a, double x) noexcept nogil

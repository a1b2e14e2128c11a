cdef enum:
    MAX_NODES = 64

cdef struct Rule:
    # A composite Gauss-Legendre rule. The nodes and weights are those for [0, 1].
    Py_ssize_t panels  # If 0, the panels are doubled until the sum has full accuracy.
    int nodes
    double grading  # If 0, it is chosen from the shape.
    double node[MAX_NODES]
    double weight[MAX_NODES]
    bint capped  # This is set if doubling the panels did not converge.


cdef void make_rule(Rule* rule, Py_ssize_t panels, int nodes, double grading) noexcept nogil
cdef double density(double a, double x) noexcept nogil
cdef double lower_ratio(Rule* rule, double a, double x) noexcept nogil
cdef double upper_ratio(Rule* rule, double a, double x) noexcept nogil

# Golden-section search for the minimum of a function of one variable.

ctypedef double (*Objective)(const void* context, double x) noexcept nogil


cdef inline double minimize(
    Objective objective, const void* context, double low, double high, int steps, double* where
) noexcept nogil:
    # Return the least value of a unimodal function on [low, high], and store its position in
    # `where`. Each step shrinks the bracket to 0.618 of its width.
    cdef double share = 0.3819660112501051
    cdef double left = low + share * (high - low), right = high - share * (high - low)
    cdef double left_value = objective(context, left), right_value = objective(context, right)
    for _ in range(steps):
        if left_value <= right_value:
            high, right, right_value = right, left, left_value
            left = low + share * (high - low)
            left_value = objective(context, left)
        else:
            low, left, left_value = left, right, right_value
            right = high - share * (high - low)
            right_value = objective(context, right)
    where[0] = left if left_value <= right_value else right
    return min(left_value, right_value)

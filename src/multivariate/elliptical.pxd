cdef enum:
    # The tables of an elliptical law. Only some methods have one for the radius.
    RADII, NORMALS

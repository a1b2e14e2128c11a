"""Expectations and entropies by quadrature, over NumPy and the functions of a law."""

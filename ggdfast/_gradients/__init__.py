"""First derivatives, as differences of the kernels' values. They need NumPy arrays alone."""

"""The search for maximum likelihood, one module a law. Sums and densities come from the kernels."""

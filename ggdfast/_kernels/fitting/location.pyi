# This module has only C functions, which other kernels cimport.

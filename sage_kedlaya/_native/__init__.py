"""The compiled core: C++ kernels and FLINT's finite fields behind one Cython module."""

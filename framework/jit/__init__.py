"""The bridge to Numba: objects that kernels share with Python, and their cache."""

"""Takes the place of Numba's last steps, from LLVM's input to code that can be called."""

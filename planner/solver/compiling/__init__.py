"""Getting the kernels compiled, cached and loaded without holding anybody up."""

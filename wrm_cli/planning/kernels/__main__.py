"""Compiles the kernels now, so that the first large search need not."""

from wrm_cli.planning.kernels.loading import Kernels

for kernels in Kernels:
    kernels.load()

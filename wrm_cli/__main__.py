"""The `wrm` command."""

import atexit
import gc
import os


def main() -> None:
    # The arrays are small, and BLAS threads would only slow the start and fight the solvers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage, so collections during them and at exit are wasted.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    from wrm_cli.cli.app import run

    run()


if __name__ == "__main__":
    main()

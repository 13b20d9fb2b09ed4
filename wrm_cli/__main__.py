"""The `wrm` command."""

import os


def main() -> None:
    # The arrays are small, and BLAS threads would only slow the start and fight the solvers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from wrm_cli.cli.app import run

    run()


if __name__ == "__main__":
    main()

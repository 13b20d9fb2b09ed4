import gc
import os

import pytest

# For every run that a test starts, whatever this machine's locale and its browser prefer.
os.environ["WRM_LANG"] = "en"
# As the command sets them for itself, since most tests plan in this process.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(200_000)


@pytest.hookimpl(wrapper=True)
def pytest_xdist_auto_num_workers():
    """One more than there are cores, to fill the waits for browsers, servers and the disk."""
    return (yield) + 1


def pytest_collection_finish():
    gc.freeze()

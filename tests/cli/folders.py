"""Folders as other programs and other users leave them."""

import os
import sys
from contextlib import contextmanager

import pytest

from wrm_cli.system import WINDOWS

posix_only = pytest.mark.skipif(WINDOWS, reason="needs POSIX")
windows_only = pytest.mark.skipif(not WINDOWS, reason="needs Windows: make test-windows")


def snapshot(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@contextmanager
def open_in_excel(path, others_may_read=True):
    """Hold a file for reading and writing, and let nobody else write or replace it."""
    assert sys.platform == "win32"
    import ctypes

    kernel = ctypes.WinDLL("kernel32")
    kernel.CreateFileW.restype = ctypes.c_void_p
    access = ctypes.c_uint32(0xC0000000)
    handle = kernel.CreateFileW(os.fspath(path), access, int(others_may_read), None, 3, 0, None)
    assert handle != ctypes.c_void_p(-1).value
    try:
        yield
    finally:
        kernel.CloseHandle(ctypes.c_void_p(handle))

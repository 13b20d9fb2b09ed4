"""Turns Ctrl-C and SIGTERM into a request to finish, so that no write is cut short."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from wrm_cli.system import stop_signals


@contextmanager
def stop_on_signals() -> Iterator[threading.Event]:
    stop = threading.Event()
    numbers = stop_signals() if threading.current_thread() is threading.main_thread() else []
    before = {number: signal.signal(number, lambda *_: stop.set()) for number in numbers}
    try:
        yield stop
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)

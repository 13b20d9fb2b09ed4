"""The one rule that both sets state alike: a resource is on duty only while it is available."""

from collections.abc import Iterator

from wrm_cli.domain.problem import State
from wrm_cli.domain.rules.interface import Breach
from wrm_cli.language import english


def available_between(state: State, first: int, last: int) -> Iterator[Breach]:
    """`first` and `last` are its periods on duty, the trip home included."""
    if state.withdrawn:
        yield Breach("availability", first, english("is on duty although it is withdrawn"))
    elif first < state.available_from:
        message = english("is not available until period {first}", first=state.available_from)
        yield Breach("availability", first, message)
    elif state.available_until is not None and last > state.available_until:
        message = english("is available only up to period {last}", last=state.available_until)
        yield Breach("availability", max(first, state.available_until + 1), message)

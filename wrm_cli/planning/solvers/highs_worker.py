"""A script that answers each JSON request on standard input with one HiGHS solve."""

import json
import signal
import sys
import threading
from typing import Any

import highspy

_STATUS = highspy.HighsModelStatus
_NOTHING_BETTER = (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible, _STATUS.kObjectiveBound)
_STOPPED = (_STATUS.kTimeLimit, _STATUS.kSolutionLimit, _STATUS.kInterrupt)

_interrupted = threading.Event()


def _poll(event: Any) -> None:
    if _interrupted.is_set():
        event.interrupt()


def _answer(request: dict[str, Any]) -> dict[str, Any]:
    highs = highspy.Highs()
    options = {
        "output_flag": False,
        "threads": 1,
        "presolve": "on" if request["presolve"] else "off",
        "time_limit": float(request["seconds"]),
        "mip_rel_gap": 0.0,
        "mip_abs_gap": max(1e-7, request["gap"]),
        "mip_max_nodes": request["nodes"],
        "objective_bound": request["cutoff"],
    }
    for name, value in options.items():
        if value is not None:
            highs.setOptionValue(name, value)
    highs.readModel(request["model"])
    highs.cbMipInterrupt.subscribe(_poll)
    highs.run()
    status, info = highs.getModelStatus(), highs.getInfo()
    if status in _NOTHING_BETTER:
        return {"finished": True}
    if status != _STATUS.kOptimal and status not in _STOPPED:
        return {"error": highs.modelStatusToString(status)}
    values = None
    if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
        pairs = zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True)
        values = {name: value for name, value in pairs if value}
    closed = not request["gap"] or info.objective_function_value - info.mip_dual_bound <= 1e-7
    finished = status == _STATUS.kOptimal and closed
    bound = info.mip_dual_bound if info.mip_node_count >= 0 else float("-inf")
    return {"finished": finished, "values": values, "bound": bound}


if __name__ == "__main__":
    signal.signal(signal.SIGINT, lambda *_: _interrupted.set())
    for line in sys.stdin:
        print(json.dumps(_answer(json.loads(line))), flush=True)

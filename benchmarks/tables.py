"""The speed benchmark's figures, as Markdown and as per-fire rows."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import inf
from statistics import geometric_mean, median

from benchmarks.answers import compare, gap_to
from benchmarks.trials import Method, Trial

_FROM_SUMMARY = ("status", "optimal", "shortfall", "total_cost", "line_built", "gap")
COLUMNS = (
    *("set", "fire", *_FROM_SUMMARY, "seconds", "peak_mb", "against_best", "gap_to_best"),
    *("baseline_seconds", "baseline_optimal", "other_seconds", "same_schedule", "error"),
)


def markdown(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def set_table(name: str, trials: Sequence[Trial], method: Method) -> str:
    rules = f", {method.rules} rules" if method.rules else ""
    title = f"### {name} ({method.solver}{rules}, time limit {method.time_limit:g} s)"
    rows = [*_quality(trials), *_effort(trials), *_speed_up(trials, method.baseline_cap)]
    rows += _against_other(trials)
    return f"{title}\n\n{markdown(('Measure', 'Result'), rows)}\n"


def fire_row(name: str, trial: Trial) -> dict[str, object]:
    run, baseline = trial.run, trial.baseline
    row: dict[str, object] = {
        "set": name,
        "fire": trial.fire,
        "seconds": round(run.measured.seconds, 3),
        "peak_mb": round(run.measured.peak_bytes / 1e6),
        "against_best": verdict(trial),
        "gap_to_best": _gap(trial),
    }
    if baseline:
        row["baseline_seconds"] = round(baseline.measured.seconds, 3)
        row["baseline_optimal"] = str(baseline.proved).lower()
    if trial.other:
        row["other_seconds"] = round(trial.other.measured.seconds, 3)
        row["same_schedule"] = str(_same_schedule(trial)).lower()
    if not run.summary:
        return row | {"status": "error", "error": "; ".join(run.measured.errors.splitlines())}
    return row | {key: run.summary[key] for key in _FROM_SUMMARY}


def largest_gap(summaries: Mapping[str, Mapping[str, str]]) -> str:
    """Of the rows of summary.csv, by fire."""
    gaps = {fire: float(summary.get("gap") or inf) for fire, summary in summaries.items()}
    fire = max(gaps, key=gaps.__getitem__)
    text = f"{gaps[fire]:.3%}" if gaps[fire] < inf else "no bound"
    return f"{text} ({fire})" if gaps[fire] else text


def verdict(trial: Trial) -> str:
    answer, best = trial.run.answer, trial.best_known
    if answer is None or best is None:
        return "failed"
    return ("better", "equal", "worse")[compare(answer, best) + 1]


def _gap(trial: Trial) -> float | None:
    answer, best = trial.run.answer, trial.best_known
    return gap_to(answer, best) if answer and best else None


def _quality(trials: Sequence[Trial]) -> Iterator[tuple[str, str]]:
    proved = sum(trial.run.proved for trial in trials)
    statuses = Counter(trial.run.summary.get("status", "failed") for trial in trials)
    yield "Fires", f"{len(trials)} ({statuses['contained']} contained, {statuses['failed']} failed)"
    yield "Proved", f"{proved} ({proved / len(trials):.1%})"
    yield from _against_best([trial for trial in trials if trial.expected or trial.baseline])
    yield "Largest gap", largest_gap({trial.fire: trial.run.summary for trial in trials})


def _against_best(trials: Sequence[Trial]) -> Iterator[tuple[str, str]]:
    """A fire with no second result is left out: it would only be compared with itself."""
    if not trials:
        yield "Against the best known", "no other result to compare with"
        return
    counts = Counter(map(verdict, trials))
    told = ", ".join(f"{counts[word]} {word}" for word in ("equal", "better", "worse"))
    listed = sum(trial.expected is not None for trial in trials)
    sources = f"{listed} from expected.csv, {len(trials) - listed} from this run's baseline"
    yield "Against the best known", f"{told} ({sources})"
    gaps = [gap for trial in trials if (gap := _gap(trial)) is not None]
    text = f"mean {sum(gaps) / len(gaps):.3%}, worst {max(gaps):.3%}" if gaps else "none"
    if len(gaps) < len(trials):
        text += f"; {len(trials) - len(gaps)} left out, whose status or shortfall differs"
    yield "Gap to the best known", text


def _effort(trials: Sequence[Trial]) -> Iterator[tuple[str, str]]:
    slowest = max(trials, key=lambda trial: trial.run.measured.seconds)
    yield "Median time", f"{median(trial.run.measured.seconds for trial in trials):.2f} s"
    yield "Slowest time", f"{slowest.run.measured.seconds:.2f} s ({slowest.fire})"
    yield "Peak memory", f"{max(trial.run.measured.peak_bytes for trial in trials) / 1e6:,.0f} MB"


def _same_schedule(trial: Trial) -> bool:
    return bool(trial.run.schedule and trial.other and trial.run.schedule == trial.other.schedule)


def _against_other(trials: Sequence[Trial]) -> Iterator[tuple[str, str]]:
    if not any(trial.other for trial in trials):
        return
    pairs = [(t.run, t.other) for t in trials if t.run.summary and t.other and t.other.summary]
    text = f"{len(trials) - len(pairs)} left out, on which either failed"
    if pairs:
        ratio = geometric_mean(run.measured.seconds / old.measured.seconds for run, old in pairs)
        text = f"{ratio:.2f} times its time (geometric mean of {len(pairs)}); {text}"
    yield "Against the other checkout", text
    differing = [trial.fire for trial in trials if not _same_schedule(trial)]
    text = f"{len(trials) - len(differing)} of {len(trials)}"
    yield "Identical schedules", f"{text}; not {', '.join(differing)}" if differing else text


def _speed_up(trials: Sequence[Trial], cap: float) -> Iterator[tuple[str, str]]:
    pairs = [(trial.run, trial.baseline) for trial in trials if trial.baseline]
    if not pairs:
        return
    ratio = geometric_mean(paper.measured.seconds / run.measured.seconds for run, paper in pairs)
    unfinished = [paper for _, paper in pairs if not paper.proved]
    failed = sum(not paper.summary for paper in unfinished)
    text = f"{ratio:.1f} times faster (geometric mean of {len(pairs)})"
    text += f"; {len(unfinished) - failed} of the baseline's runs hit the cap of {cap:g} s"
    if failed:
        text += f" and {failed} gave no plan"
    if unproved := sum(not run.proved for run, _ in pairs):
        text += f"; {unproved} of the default's runs were not proved, so the ratio bounds nothing"
    elif unfinished:
        text += ", so the ratio is a lower bound"
    yield "Against the paper's formulation", text

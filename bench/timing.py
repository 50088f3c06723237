"""CPU time per evaluation, measured the same way for every contestant."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TypeVar

SIZE, F, CR, SEED = 100, 0.5, 0.9, 1
# The peers draw a stray coordinate again, so ours does the same work.
DE = f"de,N={SIZE},F={F},Cr={CR},strategy=rand/1,crossover=bin,repair=redraw"


@dataclass(frozen=True)
class Job:
    """One run. Each peer runs only its own algorithms and suite."""

    algorithm: str
    problem: str
    dim: int
    evals: int

    @property
    def number(self) -> int:
        """The function's number within its suite."""
        return int(self.problem.split(":")[1])

    @property
    def link(self) -> str:
        """The run as a Watch link."""
        setup = f"algorithm={self.algorithm}&problem={self.problem}&dim={self.dim}&evals={self.evals}"
        return f"#/watch?v=1&{setup}&seed={SEED}"


@dataclass(frozen=True)
class Sample:
    """What one run cost and found."""

    seconds: float
    evaluations: int
    best: float


Contestant = Callable[[Job], Sample]
Key = TypeVar("Key")


@dataclass(frozen=True)
class Cost:
    """Nanoseconds per evaluation, and the best value of the run."""

    ns: float
    best: float


def measure(entries: Mapping[Key, tuple[Contestant, Job]], repeats: int) -> dict[Key, Cost]:
    """Takes the entries in turn, `repeats` times, and keeps each one's quickest.

    A run that ends after the first population is subtracted, which leaves out start-up and loading.
    """
    short: dict[Key, list[Sample]] = {key: [] for key in entries}
    full: dict[Key, list[Sample]] = {key: [] for key in entries}
    for _ in range(repeats):
        for key, (contestant, job) in entries.items():
            full[key].append(contestant(job))
            short[key].append(contestant(replace(job, evals=SIZE)))
    return {key: difference(quickest(full[key]), quickest(short[key])) for key in entries}


def quickest(samples: Iterable[Sample]) -> Sample:
    """The sample that other work disturbed least."""
    return min(samples, key=lambda sample: sample.seconds)


def difference(full: Sample, short: Sample) -> Cost:
    """The cost of the evaluations that `full` made beyond `short`."""
    if full.seconds <= short.seconds:
        raise SystemExit("a full run took no longer than its start-up: the machine is too busy to measure")
    return Cost(1e9 * (full.seconds - short.seconds) / (full.evaluations - short.evaluations), full.best)

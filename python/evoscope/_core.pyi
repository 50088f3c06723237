from typing import TypedDict

from ._arguments import Array

VERSION: str

def fit(link: str, table: bytes, files: bool) -> tuple[str, list[str] | None]: ...

class Settings(TypedDict):
    variables: list[tuple[float, float, bool]]
    algorithm: str
    evals: str | None
    seed: str
    target: float | None
    starts: list[list[float]]
    workers: int
    equalities: int

class State(TypedDict):
    x: list[float]
    outputs: list[float]
    feasible: bool
    evaluations: int
    budget: int
    failed: int
    batches: int
    stop: str | None
    reason: str
    seed: str

class Search:
    def __init__(self, settings: Settings, journal: tuple[str, str, bool] | None) -> None: ...
    def ask(self) -> bytearray: ...
    def tell(self, first: int, count: int, outputs: list[float], seconds: float, /) -> None: ...
    def abandon(self) -> None: ...
    def close(self) -> None: ...
    def state(self) -> State: ...

class Benchmark:
    name: str
    def __init__(self, name: str, dim: str, noise: str | None) -> None: ...
    def bounds(self) -> list[tuple[float, float]]: ...
    def minimum(self) -> float: ...
    def evaluate(self, points: Array) -> bytearray: ...
    def constraints(self, point: list[float]) -> list[float]: ...
    def variables(self, point: list[float]) -> list[float]: ...

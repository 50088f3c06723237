"""Spreads calls over processes or over the caller's map, and hands each answer on as soon as it can be had."""

import concurrent.futures
import math
import multiprocessing
import multiprocessing.connection
import os
import pickle
import queue
import signal
import threading
import time
import traceback
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeAlias

from ._arguments import whole

Workers: TypeAlias = int | Callable[[Callable[[Any], Any], Any], Iterable[Any]]
Take: TypeAlias = Callable[[int, Any, float], None]
"""Is given an item's place, its answer and the seconds that it took."""
Spread: TypeAlias = Callable[[Sequence[Any], Take], None]

CHUNK_SECONDS = 0.02
"""Calls that are quicker travel to a process several at a time."""


class Raised:
    """An exception on its way back as a value, so that the map does not throw away the other answers."""

    def __init__(self, error: Exception, trace: str) -> None:
        self.error, self.trace = error, trace

    def __reduce__(self) -> tuple[Any, ...]:
        # Unpickling calls the class with `args`, which fails for many that have a constructor of their own.
        try:
            pickle.loads(pickle.dumps(self.error))
        except Exception:
            return _rebuilt, (type(self.error), self.error.args, vars(self.error), self.trace)
        return Raised, (self.error, self.trace)

    def exception(self) -> Exception:
        if self.error.__traceback__ is None:
            self.error.add_note(f"It was raised in a worker:\n{self.trace}")
        return self.error


def _rebuilt(kind: type[Exception], args: tuple[Any, ...], fields: dict[str, Any], trace: str) -> Raised:
    error = kind.__new__(kind)
    error.args = args
    vars(error).update(fields)
    return Raised(error, trace)


def attempt(function: Callable[[Any], Any], item: Any) -> tuple[Any, float]:
    start = time.perf_counter()
    try:
        answer = function(item)
    except Exception as error:
        answer = Raised(error, traceback.format_exc())
    return answer, time.perf_counter() - start


def count_processes(workers: int) -> int:
    if workers != -1:
        return whole("workers", workers, 1)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def spread(function: Callable[[Any], Any], workers: Workers) -> Iterator[Spread]:
    """If a call raises an exception, those that are under way are finished and taken before it is raised again."""
    if callable(workers):
        yield partial(_by_map, function, workers)
    elif (count := count_processes(workers)) == 1:
        yield partial(_in_turn, function)
    else:
        processes = _Processes(function, count)
        try:
            yield processes.spread
        except BaseException:
            processes.closer.send(None)
            raise
        finally:
            processes.pool.shutdown()


def _in_turn(function: Callable[[Any], Any], items: Sequence[Any], take: Take) -> None:
    for place, item in enumerate(items):
        start = time.perf_counter()
        answer = function(item)
        take(place, answer, time.perf_counter() - start)


class _Answers:
    def __init__(self, take: Take) -> None:
        self.take = take
        self.raised: Raised | None = None

    def add(self, place: int, answer: Any, seconds: float) -> None:
        if isinstance(answer, Raised):
            self.raised = self.raised or answer
        else:
            self.take(place, answer, seconds)

    def finish(self) -> None:
        if self.raised:
            raise self.raised.exception()


def _by_map(
    function: Callable[[Any], Any], mapper: Callable[..., Iterable[Any]], items: Sequence[Any], take: Take
) -> None:
    answers, futures, count = _Answers(take), {}, 0
    ended: queue.SimpleQueue[int] = queue.SimpleQueue()
    # Each answer carries its place, so a map may give them in any order.
    for given in mapper(partial(_attempt_at, function), list(enumerate(items))):
        count += 1
        if isinstance(given, tuple):
            answers.add(*given)
        else:
            futures[count] = given
            given.add_done_callback(lambda _, key=count: ended.put(key))
    try:
        while futures:
            answers.add(*futures.pop(ended.get()).result())
    finally:
        for future in futures.values():
            future.cancel()
    answers.finish()
    if count != len(items):
        raise ValueError(f"workers gave {count} answers for {len(items)} calls: it must work as map does")


def _attempt_at(function: Callable[[Any], Any], entry: tuple[int, Any]) -> tuple[int, Any, float]:
    return entry[0], *attempt(function, entry[1])


class _Processes:
    def __init__(self, function: Callable[[Any], Any], count: int) -> None:
        self.count, self.seconds = count, math.inf
        self.listener, self.closer = multiprocessing.Pipe(duplex=False)
        self.pool = concurrent.futures.ProcessPoolExecutor(
            count, initializer=_begin, initargs=(function, self.listener)
        )

    def spread(self, items: Sequence[Any], take: Take) -> None:
        answers, first = _Answers(take), 0
        under_way: dict[concurrent.futures.Future[list[tuple[Any, float]]], int] = {}
        while True:
            while first < len(items) and len(under_way) < self.count and not answers.raised:
                size = max(1, min(int(CHUNK_SECONDS / self.seconds), math.ceil(len(items) / self.count)))
                under_way[self.pool.submit(_attempt_each, items[first : first + size])] = first
                first += size
            if not under_way:
                return answers.finish()
            for future in concurrent.futures.wait(under_way, return_when="FIRST_COMPLETED").done:
                for place, (answer, seconds) in enumerate(future.result(), under_way.pop(future)):
                    answers.add(place, answer, seconds)
                    self.seconds = max(seconds, 1e-9, 0.9 * self.seconds if self.seconds < math.inf else 0)


_function: Callable[[Any], Any]


def _begin(function: Callable[[Any], Any], listener: Any) -> None:
    global _function
    _function = function
    # Ctrl-C is for the parent. Unlike SIG_IGN, a handler is not passed on to programs that the function runs.
    signal.signal(signal.SIGINT, lambda *_: None)
    threading.Thread(target=_end_with_parent, args=[listener], daemon=True).start()


def _end_with_parent(listener: Any) -> None:
    """The pool itself would wait for a call under way, and would outlive a parent that is killed."""
    parent: Any = multiprocessing.parent_process()
    multiprocessing.connection.wait([listener, parent.sentinel])
    os._exit(0)


def _attempt_each(items: Sequence[Any]) -> list[tuple[Any, float]]:
    answers = []
    for item in items:
        answers.append(attempt(_function, item))
        if isinstance(answers[-1][0], Raised):
            break
    return answers

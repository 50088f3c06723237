import multiprocessing
import os
import signal
import subprocess
import sys
import traceback
from concurrent.futures import ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool

import pytest
from evoscope import minimize

BOX = [(-5, 5), (0, 9)]


def bowl(x):
    return (x[0] - 1) ** 2 + (x[1] - 2) ** 2


def search(function=bowl, **options):
    result = minimize(function, BOX, evals=48, seed=1, concurrency=8, **options)
    return result.x.tolist(), result.fun, result.nfev


def test_any_map_gives_the_same_search():
    with multiprocessing.Pool(2) as pool, ThreadPoolExecutor(3) as threads:
        for workers in [2, -1, pool.map, pool.imap_unordered, threads.map]:
            assert search(workers=workers) == search()
    assert not multiprocessing.active_children()


def test_a_dask_cluster():
    from distributed import Client, LocalCluster

    here = os.getpid()

    def elsewhere(x, fails=False):
        assert os.getpid() != here
        return 1 / int(not fails or x[0] < 3) * (x[0] - 1) ** 2 + (x[1] - 2) ** 2

    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with LocalCluster(n_workers=1, threads_per_worker=2, **local) as cluster, Client(cluster) as client:
        assert search(elsewhere, workers=client.map) == search()
        with pytest.raises(ZeroDivisionError) as caught:
            search(elsewhere, args=[True], workers=client.map, algorithm="de,N=20")
        assert 10 < caught.value.evoscope_result.nfev < 20


class Diverged(Exception):
    def __init__(self, step, residual):
        super().__init__(f"at step {step}")
        self.residual = residual


def diverging(x):
    if x[0] > 3:
        raise Diverged(7, 1e9)
    return bowl(x)


def test_an_exception_in_a_worker_comes_back_with_what_the_others_found():
    points = []
    search(lambda x: points.append(x) or 0, algorithm="de,N=48")
    values = [bowl(x) for x in points if x[0] <= 3]
    with multiprocessing.Pool(2) as pool:
        for workers in [2, pool.map]:
            with pytest.raises(Diverged, match="at step 7") as caught:
                search(diverging, workers=workers, algorithm="de,N=48")
            assert caught.value.residual == 1e9 and "in diverging" in "".join(traceback.format_exception(caught.value))
    assert (caught.value.evoscope_result.fun, caught.value.evoscope_result.nfev) == (min(values), len(values))


def crashing(x):
    os._exit(3)


def test_a_worker_that_dies_is_no_hang():
    with pytest.raises(BrokenProcessPool):
        search(crashing, workers=2)


HANGING = """
import os, sys, time, evoscope

def hanging(x):
    if x[0] != 1:
        os.write(1, b"hanging\\n")
        time.sleep(600)
    return 7

if __name__ == "__main__":
    try:
        evoscope.minimize(hanging, [(0, 2)], x0=[1], algorithm="de", workers=int(sys.argv[1]))
    except KeyboardInterrupt as error:
        print("best", error.evoscope_result.fun)
"""


@pytest.mark.parametrize("workers, sent", [(1, signal.SIGINT), (2, signal.SIGINT), (2, signal.SIGKILL)])
def test_ctrl_c_keeps_the_best_and_no_worker_stays(tmp_path, workers, sent):
    (script := tmp_path / "hanging.py").write_text(HANGING)
    # A test run in the background inherits an ignored SIGINT.
    heed = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    child = subprocess.Popen([sys.executable, script, str(workers)], preexec_fn=heed, **pipes)
    assert child.stdout.readline() == "hanging\n"
    child.send_signal(sent)
    # The pipes close only once every worker has ended.
    printed, complaints = child.communicate(timeout=60)
    assert ("best 7.0" in printed, complaints) == (sent == signal.SIGINT, "")

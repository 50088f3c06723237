"""Run lengths against COCO's own programs, and the CEC scores against a second reading of their rules."""

import itertools
import json
import math
import os
import random
import subprocess
import sys
from importlib.util import find_spec

import pytest
from conftest import BINARY

# Importing cocopp asks for its archive's lists, so it runs apart, with no sockets and a home of its own.
COCOPP = """
import json, socket, sys
def refuse(*_, **__):
    raise OSError("this test has no network")
socket.socket.connect = socket.socket.connect_ex = socket.create_connection = socket.getaddrinfo = refuse
import cocopp
targets = [1e1, 1e0, 1e-1, 1e-2, 1e-3, 1e-5, 1e-7, 1e-8]
sets = [one for folder in sys.argv[1:] for one in cocopp.pproc.DataSetList(folder)]
rows = [[s.algId, s.funcId, s.dim, list(s.instancenumbers), list(map(float, s.detERT(targets)))] for s in sets]
open("ert.json", "w").write(json.dumps(rows))
"""
needs_cocopp = pytest.mark.skipif(not find_spec("cocopp"), reason="cocopp is not installed")


def evoscope(folder, line):
    return subprocess.check_output([BINARY, *line.split()], cwd=folder, text=True, stderr=subprocess.DEVNULL)


def report(folder, more=""):
    return json.loads(evoscope(folder, f"report a --json {more}"))["experiments"][0]


def assert_cocopp_agrees(folder, data, cells, instances):
    home = {"HOME": str(folder), "XDG_CACHE_HOME": str(folder), "MPLBACKEND": "agg"}
    subprocess.run([sys.executable, "-c", COCOPP, *data], cwd=folder, env=os.environ | home, check=True)
    rows = json.loads((folder / "ert.json").read_text())
    ours = {(cell["algorithm"], cell["problem"], cell["dim"]): cell["ert"] for cell in cells}
    assert len(rows) == len(ours)
    for name, function, dim, numbers, theirs in rows:
        assert numbers == instances
        own = [time["evaluations"] or math.inf for time in ours[name, f"bbob:{function}", dim]]
        assert own == pytest.approx(theirs, rel=1e-12), (name, function, dim)
    # Targets that no run, some runs and all runs reach have each been compared.
    assert {0, 1, len(instances)} <= {time["successes"] for times in ours.values() for time in times}


@needs_cocopp
def test_cocopp_loads_the_export_and_finds_our_run_times(tmp_path):
    plan = "--algorithm de --algorithm cmaes --protocol bbob --dim 2,5 --runs 4 --evals 2000"
    evoscope(tmp_path, f"experiment {plan} --out a")
    evoscope(tmp_path, "export a --format coco --out coco")
    assert_cocopp_agrees(tmp_path, ["coco/de", "coco/cmaes"], report(tmp_path)["cells"], [1, 2, 3, 4])


@needs_cocopp
def test_the_official_loggers_files_come_in_with_cocopps_run_times(tmp_path, monkeypatch):
    cocoex = pytest.importorskip("cocoex")
    monkeypatch.chdir(tmp_path)
    observer, draw = cocoex.Observer("bbob", "result_folder: mine algorithm_name: mine"), random.Random(1)
    for problem in cocoex.Suite("bbob", "instances: 1-3", "dimensions: 2,3 function_indices: 1-10"):
        problem.observe_with(observer)
        x, best, step = [0.0] * problem.dimension, math.inf, 2.0
        while problem.evaluations < 400 and not problem.final_target_hit:
            trial = [draw.gauss(t, step) for t in x]
            value = problem(trial)
            x, best, step = (trial, value, step * 1.5) if value < best else (x, best, step * 0.9)
    evoscope(tmp_path, "experiment --algorithm de --problem bbob:1-10 --dim 2,3 --runs 1 --evals 400 --out a")
    cells = [cell for cell in report(tmp_path, "--import exdata")["cells"] if cell["algorithm"] == "mine"]
    assert_cocopp_agrees(tmp_path, ["exdata/mine"], cells, [1, 2, 3])


def share(ours, theirs):
    return 1 if ours < theirs else 0.5 if ours == theirs else 0


def first(run, target):
    return next((k for k, error in enumerate(run) if error <= target), math.inf)


def points_2022(a, b, _):
    return share(*[(run[15], run[16] if run[15] <= 1e-8 else 0) for run in (a, b)])


def points_2024(a, b, runs):
    mean = sum(run[-1] for run in runs) / len(runs)
    return share(*[(0, first(run, mean)) if run[-2] <= mean else (1, run[-1]) for run in (a, b)])


def points_2026(a, b, _):
    worse = max(a[-1], b[-1])
    return share(a[-1], b[-1]) + share(first(a, worse), first(b, worse))


@pytest.mark.parametrize(
    ("rule", "plan", "points"),
    [
        ("cec2022", "--problem cec2022:1-5 --dim 2 --evals 1500", points_2022),
        ("cec2024", "--problem cec2017:1,3-6 --dim 2 --evals 1500", points_2024),
        ("cec2026", "--problem cec2017:1,3-6 --dim 2 --evals 1500", points_2026),
    ],
)
def test_scores_follow_from_the_exported_files_pair_by_pair(tmp_path, rule, plan, points):
    numpy, stats = pytest.importorskip("numpy"), pytest.importorskip("scipy.stats")
    names = ["de", "jde", "lshade"]
    algorithms = " ".join(f"--algorithm {name}" for name in names)
    evoscope(tmp_path, f"experiment --protocol {rule} {algorithms} {plan} --runs 4 --out a")
    evoscope(tmp_path, "export a --format cec --out cec")
    rows = []
    for file in sorted((tmp_path / "cec").glob("de_*.txt")):
        matrices = [numpy.loadtxt(file.with_name(name + file.name[2:]))[-1000:].T.tolist() for name in names]
        runs = [(k, run) for k, matrix in enumerate(matrices) for run in matrix]
        rows.append([0.0] * len(names))
        for (k, a), (other, b) in itertools.permutations(runs, 2):
            if k != other or rule == "cec2026":
                rows[-1][k] += points(a, b, [run for _, run in runs])
    assert len(rows) == 5
    ours = [score for score in report(tmp_path)["scores"] if score["rule"] == rule]
    assert [score["score"] for score in ours] == list(numpy.sum(rows, axis=0))
    assert [score["rank_sum"] for score in ours] == list(stats.rankdata(-numpy.array(rows), axis=1).sum(axis=0))


def test_matlabs_files_go_out_to_scipy_and_come_in_from_it(tmp_path):
    io, numpy = pytest.importorskip("scipy.io"), pytest.importorskip("numpy")
    evoscope(tmp_path, "experiment --algorithm de --protocol cec2025 --problem cec2017:5 --runs 3 --out a")
    evoscope(tmp_path, "export a --format cec --rename de=E123 --out cec")
    matrix = io.loadmat(tmp_path / "cec/E123_F4_Min_EV.mat")["Min_EV"]
    assert matrix.shape == (1001, 3)
    assert (matrix == numpy.loadtxt(tmp_path / "cec/E123_F4_Min_EV.txt")).all()

    others = {"note": "text", "runs": 3, "settings": {"F": 0.5}}
    io.savemat(tmp_path / "cec/packed_F4_Min_EV.mat", {**others, "Min_EV": matrix}, do_compression=True)
    io.savemat(tmp_path / "cec/turned_F4_Min_EV.mat", {"x": matrix[1:].T, **others})
    io.savemat(tmp_path / "cec/single_F4_Min_EV.mat", {"x": matrix.astype("float32")})
    io.savemat(tmp_path / "cec/whole_F4_Min_EV.mat", {"x": matrix.astype("int32")})
    means = {cell["algorithm"]: cell["mean"] for cell in report(tmp_path, "--import cec")["cells"]}
    assert means.pop("single") == pytest.approx(means["de"], rel=1e-6)
    assert means.pop("whole") == pytest.approx(numpy.floor(matrix[-1]).mean())
    assert means == dict.fromkeys(["de", "E123", "packed", "turned"], means["de"])

import doctest
import pkgutil
import re
import subprocess
import sys
from importlib import import_module
from importlib.metadata import distribution
from pathlib import Path

import evoscope


def test_the_wheel_is_typed_and_serves_every_later_python():
    installed = distribution("evoscope")
    assert "Tag: cp311-abi3-" in installed.read_text("WHEEL") and installed.version == evoscope.__version__
    assert {"py.typed", "_core.pyi", "THIRD-PARTY-NOTICES.txt"} <= {file.name for file in installed.files}


def test_it_needs_neither_scipy_nor_pandas(tmp_path):
    code = """
import sys
sys.modules.update(scipy=None, pandas=None)
import evoscope
above = {"type": "ineq", "fun": lambda x: x[0] - 1}
print(round(evoscope.minimize(lambda x: x[0], [(0, 2)], constraints=above, evals=200, seed=1).fun, 3))
"""
    assert subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True) == "1.0\n"


def test_the_manuals_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = re.findall(r"```python\n(.*?)```", (Path(__file__).parents[2] / "docs/python.md").read_text(), re.DOTALL)
    names = {}
    # The cluster has a test of its own, and so has Fit.
    for example in examples:
        if "distributed" not in example and ".fit(" not in example:
            exec(example, names)
    assert names["result"].nfev == 5000 and len(names["medians"]) == 6


def test_the_docstrings_examples():
    names = [f"evoscope.{module.name}" for module in pkgutil.iter_modules(evoscope.__path__)]
    results = [doctest.testmod(import_module(name)) for name in ["evoscope", *names]]
    assert sum(result.failed for result in results) == 0 < sum(result.attempted for result in results)

"""`export --format paper` against pdfLaTeX, BibTeX and Poppler."""

import csv
import os
import re
import shutil
import statistics
import subprocess
from pathlib import Path

import pytest
from conftest import BINARY

MISSING = [name for name in ["pdflatex", "bibtex", "pdftotext", "pdffonts"] if not shutil.which(name)]
pytestmark = pytest.mark.skipif(bool(MISSING), reason=f"not installed: {', '.join(MISSING)}")

LABEL = r"""[*\input{nowhere} 50% $a_b^c & #1 ~<"'`> é 中"""
FORMULA = "formula:abs(x[1]-1)^0.5+sum(i=1..n, x[i]^2)*(1+sin(x[2])^2),minimum=-1"


def call(folder, *command):
    path = f"{Path(BINARY).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(command, cwd=folder, capture_output=True, errors="replace", env={**os.environ, "PATH": path})
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr
    return done.stdout


def compiled(folder, passes):
    """The document's text, once it has compiled with nothing to warn of."""
    for _ in range(passes):
        call(folder, "pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "main")
    log = (folder / "main.log").read_text(errors="replace")
    assert not re.findall(r"^.*(?:Overfull|undefined|multiply defined|too large|Missing character).*", log, re.M)
    return " ".join(call(folder, "pdftotext", "main.pdf", "-").split())


@pytest.fixture(scope="module")
def paper(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    algorithms = [f"--algorithm={name}" for name in ["eode", "eode,Jr=0", "jso", "de,F=0.3..0.9"]]
    problems = [f"--problem={name}" for name in ["cec2014:1,23", "bbob:8", "sphere", "levy", FORMULA]]
    plan = [*algorithms, *problems, "--dim=2,10", "--runs=8", "--evals=600", "--moved"]
    call(folder, BINARY, "experiment", *plan, "--out=runs")
    rows = "".join(f"Theirs,cec2014:23,10,{run},{200 + run // 3}\n" for run in range(1, 7))
    (folder / "theirs.csv").write_text("algorithm,problem,dim,run,error\n" + rows)
    options = ["--import=theirs.csv", "--proposed=eode", "--ablation=eode,Jr=0", f"--rename=jso={LABEL}"]
    call(folder, BINARY, "export", "runs", *options, "--format=paper", "--out=paper")
    return folder / "paper"


def test_it_compiles_with_pdflatex_alone_and_with_bibtex(paper):
    text = compiled(paper, 2)
    for heading in ["Protocol", "Comparison", "Ablation", "Parameter study", "Bias checks", "References"]:
        assert heading in text
    assert r"\input{nowhere} 50% $a" in text
    assert "The results of Theirs were imported" in text
    assert "taken to have had the budget" in text
    assert "There are no curves for Theirs" in text
    assert "Storn and K. Price" in text and "Tanabe" not in text
    assert "Warning" not in call(paper, "bibtex", "main")
    assert "Storn and K. Price" in compiled(paper, 1)


def test_figures_are_vectors_with_their_font_and_their_data(paper):
    figures = sorted((paper / "figures").iterdir())
    kinds = {figure.name.split("-")[0] for figure in figures}
    assert kinds >= {"boxes", "convergence", "sensitivity", "targets"}
    for figure in figures:
        assert b"/Image" not in figure.read_bytes()
        assert re.search(r"Inter-Regular .* yes +yes +yes", call(paper, "pdffonts", figure))
        assert len((paper / "data" / f"{figure.stem}.csv").read_text().splitlines()) > 2

    def rows(name, **wanted):
        with open(paper / "data" / name, encoding="utf-8") as file:
            return [row for row in csv.DictReader(file) if wanted.items() <= row.items()]

    runs = rows("runs.csv", algorithm="eode", problem="levy", dim="10")
    median = pytest.approx(statistics.median(float(run["error"]) for run in runs))
    for name in ["convergence-D10.csv", "boxes-D10-1.csv"]:
        assert float(rows(name, panel="levy", algorithm="EODE")[-1]["median"]) == median


def test_its_command_makes_it_again(paper):
    call(paper, "sh", "repeat.sh")
    made = [path for path in (paper / "repeated").rglob("*") if path.is_file()]
    assert len(made) > 20
    for path in made:
        assert path.read_bytes() == (paper / path.relative_to(paper / "repeated")).read_bytes(), path

"""What `fit --out` writes, read by a CSV reader, a shell's parser and pdflatex."""

import csv
import math
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import BINARY

FILES = ["fit.svg", "fit.csv", "fit.tex"]


def fit(folder, *arguments):
    return subprocess.run([Path(BINARY).resolve(), *arguments], cwd=folder, capture_output=True, text=True, check=False)


@pytest.fixture
def folder(tmp_path):
    rows = [f"µ_{k % 40}%,{k // 40},{1e-7 * (k % 40 + 1) * (k // 40) + 1e-8 * math.sin(k * k)}" for k in range(160)]
    (tmp_path / "run 1.csv").write_text("\n".join(["well,x,y", *rows]), encoding="utf-8")
    model = "y = tau_1[well]*x + c\nhalf = c/2"
    flags = ["--exclude", "50", "--sigma", "1e-8", "--absolute-sigma", "--bands", "both", "--x-title", "it's x"]
    assert fit(tmp_path, "fit", "run 1.csv", "--model", model, *flags, "--out", "first").returncode == 0
    return tmp_path


def test_the_command_in_the_table_makes_the_same_files(folder):
    with (folder / "first/fit.csv").open(encoding="utf-8-sig", newline="") as file:
        command = next(row["note"] for row in csv.DictReader(file) if row["name"] == "command")
    assert fit(folder, *shlex.split(command)[1:], "--out", "again").returncode == 0
    for name in FILES:
        assert (folder / "again" / name).read_bytes() == (folder / "first" / name).read_bytes()

    (folder / "again/fit.tex").write_text("my own words")
    assert fit(folder, *shlex.split(command)[1:], "--out", "again").returncode != 0
    assert (folder / "again/fit.tex").read_text() == "my own words"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_a_long_table_compiles_and_fits_its_pages(folder):
    paper = r"\documentclass{article}\usepackage{booktabs}\begin{document}\input{first/fit.tex}\end{document}"
    (folder / "paper.tex").write_text(paper)
    log = subprocess.check_output(["pdflatex", "-interaction=nonstopmode", "paper.tex"], cwd=folder)
    assert b"Overfull" not in log
    assert b"too large" not in log

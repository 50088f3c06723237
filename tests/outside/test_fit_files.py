"""What `fit --out` writes, read by a CSV reader, a shell's parser and pdflatex."""

import csv
import math
import shlex
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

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


def test_the_png_has_the_figures_size_its_colours_and_its_text(tmp_path):
    image = pytest.importorskip("PIL.Image")
    (tmp_path / "a.csv").write_text("x,y\n1,2.1\n2,3.9\n3,6.2\n4,7.8\n")
    pictures = []
    for title in ["x", "a much longer title"]:
        done = fit(tmp_path, "fit", "a.csv", "--model=y=a*x", "--seed=1", "--x-title", title, "--out=out", "--png")
        assert done.returncode == 0, done.stderr
        pictures.append(image.open(tmp_path / "out/fit.png").convert("RGB"))
    svg = ElementTree.parse(tmp_path / "out/fit.svg").getroot()
    assert pictures[0].size == (4 * int(svg.get("width")), 4 * int(svg.get("height")))
    short, long = (sum(picture.convert("L").histogram()[:128]) for picture in pictures)
    assert long > short + 1000
    assert any(max(colour) - min(colour) > 100 for _, colour in pictures[0].getcolors(1 << 24))


def test_every_file_names_the_skipped_rows_and_no_p_value_is_zero(tmp_path):
    rows = [f"{k % 2},{k},{(k % 2 + 1) * k + 1e-4 * math.sin(k * k)}" for k in range(200)]
    rows[10] = "0,10,high"
    (tmp_path / "a.csv").write_text("\n".join(["g,x,y", *rows]))
    done = fit(tmp_path, "fit", "a.csv", "--model=y=a[g]*x", "--skip-bad-rows", "--out=out")
    svg, table, latex = ((tmp_path / "out" / name).read_text(encoding="utf-8") for name in FILES)
    assert "Rows left out for a bad cell: 12." in svg
    assert '"excluded row",12,,"a bad cell"' in table
    assert "Excluded: row 12 (a bad cell)." in latex
    assert "p < 1e-300" in done.stdout and r"$p < 1 \times 10^{-300}$" in latex

"""Counts the floating-point operations that the command line carries out, with valgrind on x86-64."""

import re
import subprocess
import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from ours import PROGRAM
from timing import Job

# Operations per nanosecond of independent AVX2 multiplications and additions on an EPYC 7003. simd128 is half as wide.
PEAKS = {"native": 47.0, "Chromium": 23.5}
ARITHMETIC = re.compile(r"^ *(\w+):\tv?(?:add|sub|mul|div|sqrt|round)([sp])d +(.*)", re.MULTILINE)
# Valgrind is slow, and an evaluation's arithmetic hardly depends on the budget.
EVALS = 6_000


@cache
def widths() -> dict[int, int]:
    """How many numbers each of the program's arithmetic instructions works on, by its address."""
    listing = subprocess.check_output(["objdump", "--disassemble", "--no-show-raw-insn", PROGRAM], text=True)
    return {
        int(address, 16): 1 if kind == "s" else 4 if "ymm" in operands else 2
        for address, kind, operands in ARITHMETIC.findall(listing)
    }


def count(jobs: Sequence[Job], evals: int) -> int:
    """The operations of one run of each job, which differ only in their problem."""
    with tempfile.TemporaryDirectory() as folder:
        profile = Path(folder) / "profile"
        valgrind = ["valgrind", "--tool=callgrind", f"--callgrind-out-file={profile}", "--dump-instr=yes"]
        valgrind += ["--dump-line=no", "--compress-pos=no", "--compress-strings=no"]
        plan = [f"--algorithm={jobs[0].algorithm}", f"--dim={jobs[0].dim}", f"--evals={evals}", "--runs=1", "--jobs=1"]
        plan += [f"--problem={job.problem}" for job in jobs]
        subprocess.run(
            [*valgrind, PROGRAM, "experiment", *plan, f"--out={folder}/runs"], check=True, capture_output=True
        )
        total, is_ours, before = 0, False, ""
        for line in profile.read_text().splitlines():
            if line.startswith("ob="):
                is_ours = Path(line.removeprefix("ob=")) == Path(PROGRAM).resolve()
            # The line after a call repeats what the callee cost.
            elif is_ours and line.startswith("0x") and not before.startswith("calls="):
                address, times = line.split()
                total += widths().get(int(address, 16), 0) * int(times)
            before = line
    return total


def operations(jobs: Sequence[Job]) -> float:
    """The mean for an evaluation, without what it takes to build the problems."""
    return (count(jobs, EVALS) - count(jobs, 1)) / (len(jobs) * (EVALS - 1))

"""The benchmarks' tables, and their places in the manual."""

import platform
import re
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path

import ours

MANUAL = ours.ROOT / "docs/performance.md"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A Markdown table with its numbers on the right."""
    rule = ["---", *["--:"] * (len(header) - 1)]
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, rule, *rows])


def ns(value: float) -> str:
    """Whole nanoseconds."""
    return f"{value:,.0f}"


def times_as_fast(ratio: float) -> str:
    """A ratio, with a second decimal if it is below one."""
    return f"{ratio:.{1 if ratio >= 1 else 2}f}×"


def conditions(names: Iterable[str], peers: str, repeats: int) -> str:
    """What the figures were measured on."""
    processor = platform.processor()
    with suppress(OSError, IndexError):
        about = Path("/proc/cpuinfo").read_text()
        sets = [name for flag, name in (("avx2", "AVX2"), ("avx512f", "AVX-512")) if f" {flag} " in about]
        processor = " with ".join([re.findall(r"model name\s*: (.*)", about)[0], *sets[-1:]])
    tools = [*(ours.browser_version(name) for name in names if name in ours.BROWSERS), peers]
    machine = f"{processor}, {platform.system()} {platform.machine()}"
    return f"Measured on {date.today()}, best of {repeats}: {machine}; {', '.join(tools)}."


def show(name: str, content: str) -> None:
    """Prints a table under its name."""
    print(f"## {name}\n\n{content}\n", flush=True)


def write_manual(tables: dict[str, str]) -> None:
    """Replaces what stands between each table's two marks in the manual."""
    text = MANUAL.read_text()
    for name, content in tables.items():
        before, mark, rest = text.partition(f"<!-- {name} -->")
        _, end, after = rest.partition("<!-- end -->")
        if not end:
            sys.exit(f"{MANUAL} has no place for the table {name}")
        text = f"{before}{mark}\n\n{content}\n\n{end}{after}"
    MANUAL.write_text(text)

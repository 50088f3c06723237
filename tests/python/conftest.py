"""The Python package's tests. `./dev test python` builds the wheel, installs it and runs them."""

import os
import subprocess
from pathlib import Path

import pytest

BINARY = os.environ.get("EVOSCOPE_BIN", Path(__file__).parents[2] / "target/release/evoscope")


@pytest.fixture(scope="session")
def command():
    """What the command line prints for these words, and for the keyword arguments as its options."""

    def call(*words, stdin=None, **options):
        flags = [f"--{name}={value}" for name, value in options.items()]
        return subprocess.check_output([BINARY, *map(str, words), *flags], input=stdin, text=True)

    return call

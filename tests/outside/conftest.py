"""Checks against other people's programs. Each is skipped, by name, where its peer is not installed."""

import json
import os
import subprocess
from pathlib import Path

import pytest

BINARY = os.environ.get("EVOSCOPE_BIN", Path(__file__).parents[2] / "target/release/evoscope")


@pytest.fixture(scope="session")
def run():
    """Calls `evoscope run --json` with the keyword arguments as its options."""

    def call(**options):
        flags = [f"--{name}={value}" for name, value in options.items()]
        return json.loads(subprocess.check_output([BINARY, "run", "--json", *flags]))

    return call

"""Evoscope's command line, and its WebAssembly module in a browser's worker."""

import json
import os
import queue
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from timing import Contestant, Job, Sample

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = os.environ.get("EVOSCOPE_BIN", str(ROOT / "target/release/evoscope"))
BROWSERS = {
    "Chromium": os.environ.get("EVOSCOPE_CHROMIUM", "chromium"),
    "Firefox": os.environ.get("EVOSCOPE_FIREFOX", "firefox-esr"),
}
# Where `script_page` builds the page that runs DE written in JavaScript.
SCRIPT_FOLDER = "target/bench-script"
# Our runs last milliseconds, so a sample is the mean of a few.
RUNS_PER_SAMPLE = 6
PATIENCE_SECONDS = 120


def start(job: Job, program: str = PROGRAM) -> subprocess.Popen[bytes]:
    """Starts the command line on a job."""
    return subprocess.Popen([program, "run", "--json", "--link", job.link], stdout=subprocess.PIPE)


def native(job: Job, program: str = PROGRAM) -> Sample:
    """The whole process's CPU time."""
    seconds = 0.0
    for _ in range(RUNS_PER_SAMPLE):
        with start(job, program) as process:
            output = process.stdout.read() if process.stdout else b""
            _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise SystemExit(f"{program} failed on {job.link}")
        seconds += usage.ru_utime + usage.ru_stime
    outcome = json.loads(output)
    return Sample(seconds / RUNS_PER_SAMPLE, outcome["evaluations"], outcome["best"])


def peak_megabytes(job: Job) -> float | None:
    """The most memory that the process was seen to hold. Only Linux tells.

    `wait4` would not do: its figure includes what this script held when it started the process.
    """
    peak = None
    with start(job) as process:
        threading.Thread(target=process.communicate).start()
        while process.returncode is None:
            with suppress(OSError, IndexError):
                status = Path(f"/proc/{process.pid}/status").read_text()
                peak = int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6
            time.sleep(0.002)
    return peak


def thread_seconds(session: int) -> dict[Path, float]:
    """The CPU time of each thread of a session's processes. Only Linux tells."""
    seconds = {}
    for process in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            if os.getsid(int(process.name)) == session:
                for thread in process.glob("task/*/schedstat"):
                    with suppress(OSError):
                        seconds[thread] = int(thread.read_text().split()[0]) / 1e9
    return seconds


class JobServer(ThreadingHTTPServer):
    """Serves the module on localhost, and trades jobs for results with `worker.js`."""

    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), JobHandler)
        self.jobs: queue.Queue[dict[str, Any]] = queue.Queue()
        self.results: queue.Queue[dict[str, Any]] = queue.Queue()

    def result(self) -> dict[str, Any]:
        """Waits for the worker's next message."""
        try:
            result = self.results.get(timeout=PATIENCE_SECONDS)
        except queue.Empty:
            raise SystemExit(f"the browser did not answer within {PATIENCE_SECONDS} s") from None
        if "failure" in result:
            raise SystemExit(f"the browser failed: {result['failure']}")
        return result

    def handle_error(self, *_: object) -> None:
        """A browser that is shut down drops its connections; `result` reports real failures."""


class JobHandler(SimpleHTTPRequestHandler):
    """Answers one request."""

    server: JobServer

    def translate_path(self, path: str) -> str:
        """Only the folders that the two pages need."""
        folder, _, name = path.lstrip("/").rpartition("/")
        return str(ROOT / folder / name) if folder in ("bench", "www/wasm", "data/cec", SCRIPT_FOLDER) else ""

    def do_POST(self) -> None:
        """Takes a result, and answers with the next job when there is one."""
        if self.path != "/next":
            self.send_error(404)
            return
        self.server.results.put(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
        job = json.dumps(self.server.jobs.get()).encode()
        self.send_response(200)
        self.end_headers()
        self.wfile.write(job)

    def log_message(self, *_: object) -> None:
        """Keeps quiet."""


def launch_flags(name: str, profile: Path, port: int) -> list[str]:
    """The server is also the proxy, and refuses to act as one, so the browser reaches nothing else."""
    if name == "Chromium":
        flags = [f"--user-data-dir={profile}", f"--proxy-server=127.0.0.1:{port}", "--no-first-run"]
        flags += ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
        # Chromium refuses to start as root with its sandbox on.
        return flags + ["--no-sandbox"] * (os.geteuid() == 0)
    settings: dict[str, object] = {"proxy.type": 1, "proxy.failover_direct": False, "proxy.allow_bypass": False}
    settings |= {"dns.disabled": True, "connectivity-service.enabled": False, "captive-portal-service.enabled": False}
    for scheme in ("http", "ssl"):
        settings |= {f"proxy.{scheme}": "127.0.0.1", f"proxy.{scheme}_port": port}
    lines = [f'user_pref("network.{key}", {json.dumps(value)});\n' for key, value in settings.items()]
    (profile / "user.js").write_text("".join(lines))
    return ["--no-remote", "--profile", str(profile)]


@contextmanager
def browser(name: str, page: str = "bench/index.html") -> Iterator[Contestant]:
    """A headless browser. Its time is the CPU time of its busiest thread, or off Linux the time that passed."""
    with JobServer() as server, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        flags = launch_flags(name, Path(profile), server.server_port)
        command = [BROWSERS[name], "--headless", *flags, f"http://127.0.0.1:{server.server_port}/{page}"]
        process = subprocess.Popen(
            command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, start_new_session=True
        )

        def run(job: Job) -> Sample:
            before = thread_seconds(process.pid)
            server.jobs.put(
                {"link": job.link, "problem": job.problem, "dim": job.dim, "evals": job.evals, "runs": RUNS_PER_SAMPLE}
            )
            result = server.result()
            spent = [now - before[thread] for thread, now in thread_seconds(process.pid).items() if thread in before]
            seconds = max(spent, default=result["seconds"])
            return Sample(seconds / RUNS_PER_SAMPLE, result["evaluations"], result["best"])

        try:
            server.result()
            yield run
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
            server.shutdown()


def script_page() -> str:
    """Builds the page that runs the editor's DE in the sandbox, and returns its path."""
    subprocess.run(["vite", "build", "--config", "bench/script/vite.config.ts"], cwd=ROOT, check=True)
    return f"{SCRIPT_FOLDER}/index.html"


def browser_version(name: str) -> str:
    """Such as "Chromium 156"."""
    words = subprocess.run([BROWSERS[name], "--version"], capture_output=True, text=True, check=True).stdout.split()
    return f"{name} {next(word for word in words if word[0].isdigit()).split('.')[0]}"

"""A Jupyter kernel in a new folder, run a cell at a time and within limits."""

import os
import shutil
import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from queue import Empty
from subprocess import DEVNULL
from tempfile import TemporaryDirectory
from threading import Event
from typing import Any, NamedTuple

import psutil
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

from course import ROOT
from course.hand_out.assignment import Assignment
from course.run.examiner import Verdict
from course.run.in_kernel import VERDICT
from tools.environment import ONE_THREAD

ENVIRONMENT = {
    "NBGRADER_EXECUTION": "autograde",
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    "PYTHONHASHSEED": "0",
    **ONE_THREAD,
    # A forgotten `%pip install` must not change what the next student runs on.
    "PIP_NO_INDEX": "1",
    "PIP_DRY_RUN": "1",
}
# Starting is most of the cost of a notebook. The collector and the debugger add to it.
START = f"""\
import gc, sys
gc.disable()
sys.modules["debugpy"] = None
sys.path[0] = {str(ROOT)!r}
from course.run.in_kernel import serve
del sys.path[0]
serve()
"""
# How much of a cell's output the marker gets to see, in characters.
MOST_KEPT = {"stream": 20_000, "error": 100_000, "display_data": 1_000_000}
TICK_SECONDS, GRACE_SECONDS, START_SECONDS = 0.05, 3, 120
STOPPING = Event()  # Ctrl-C reaches only the main thread, which sets this


class Limits(NamedTuple):
    seconds: float
    memory_mb: float
    output_mb: float


@dataclass
class Outcome:
    error: str | None = None  # the name of the exception
    fault: str = ""  # why the cell was stopped, if it was
    verdict: Verdict | None = None  # of a test that was not cut short
    outputs: list[dict[str, Any]] = field(default_factory=list)
    sizes: Counter[str] = field(default_factory=Counter)  # of each kind of output

    def receive(self, kind: str, content: dict[str, Any]) -> None:
        kind = "display_data" if kind == "execute_result" else kind
        room = MOST_KEPT.get(kind, 0) - self.sizes[kind]
        self.sizes[kind] += len(str(content))
        if VERDICT in content.get("data", ()):
            self.verdict = Verdict(**content["data"][VERDICT])
            return
        if kind == "stream":
            content = content | {"text": content["text"][:room]}
        elif kind == "display_data":  # no HTML or script, for the marker will open it
            inert = content["data"].keys() & {"text/plain", "image/png"}
            content = {"data": {k: content["data"][k] for k in inert}, "metadata": {}}
        if room > (0 if kind == "stream" else len(str(content))):
            self.outputs.append({"output_type": kind, **content})


class Kernel:
    def __init__(self, manager: Any, limits: Limits) -> None:
        self.manager, self.limits, self.is_dead = manager, limits, False
        self.client = manager.client()
        self.process = psutil.Process(manager.provisioner.pid)

    def call(self, method: str, *arguments: object) -> Outcome:
        """Call a method of the kernel's Session."""
        return self.run(f"import _grading; _grading.{method}(*{arguments!r})")

    def run(self, source: str) -> Outcome:
        # With no history, a hidden test cannot be read back from `In`.
        request = self.client.execute(
            source, store_history=False, allow_stdin=False, stop_on_error=False
        )
        outcome = Outcome()
        for _ in self._watch(outcome):
            with suppress(Empty):
                message = self.client.get_iopub_msg(timeout=TICK_SECONDS)
                is_ours = message["parent_header"].get("msg_id") == request
                if is_ours and message["content"].get("execution_state") == "idle":
                    outcome.error = self._reply(request).get("ename")
                    break
                outcome.receive(message["msg_type"], message["content"])
        outcome.error = outcome.verdict.error if outcome.verdict else outcome.error
        if outcome.error == "MemoryError":
            outcome.fault = outcome.fault or "asked for too much memory"
        return outcome

    def _reply(self, request: str) -> Any:
        while True:  # a slow start leaves replies to `wait_for_ready` ahead of ours
            reply = self.client.get_shell_msg(timeout=START_SECONDS)
            if reply["parent_header"].get("msg_id") == request:
                return reply["content"]

    def _watch(self, outcome: Outcome) -> Iterator[None]:
        """Yield while a cell may go on. An interrupt keeps what has been defined."""
        seconds, memory_mb, output_mb = self.limits
        deadline = time.monotonic() + seconds
        while self.manager.is_alive() and not STOPPING.is_set():
            is_late = (now := time.monotonic()) > deadline
            if self._megabytes() > memory_mb:
                outcome.fault = outcome.fault or f"used over {memory_mb:g} MB of memory"
                break
            if outcome.fault and is_late:
                break
            is_flood = outcome.sizes.total() > output_mb * 1e6
            if not outcome.fault and (is_late or is_flood):
                flood = f"printed over {output_mb:g} MB"
                outcome.fault = f"ran for over {seconds:g} s" if is_late else flood
                deadline = now + GRACE_SECONDS
                self.manager.interrupt_kernel()
            yield
            while time.monotonic() < now + TICK_SECONDS:  # these checks are slow
                yield
        if STOPPING.is_set():
            raise KeyboardInterrupt
        self.is_dead = True
        outcome.fault = outcome.fault or "crashed or shut down Python"

    def _megabytes(self) -> float:
        with suppress(psutil.Error):
            family = [self.process, *self.process.children(recursive=True)]
            return float(sum(process.memory_info().rss for process in family) / 1e6)
        return 0


@contextmanager
def new_kernel(assignment: Assignment, limits: Limits) -> Iterator[Kernel]:
    # With no folders to search, python3 is this Python, whatever else is installed.
    manager: Any = KernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    options = "-f={connection_file}", "--HistoryManager.enabled=False"
    manager.kernel_spec.argv = [sys.executable, "-c", START, *options]
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        (folder := Path(scratch, "work")).mkdir()
        for file in assignment.supporting_files():
            (folder / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(assignment.path.parent / file, folder / file)
        env = os.environ | ENVIRONMENT | {"IPYTHONDIR": f"{scratch}/ipython"}
        manager.start_kernel(cwd=folder, env=env, stdout=DEVNULL, stderr=DEVNULL)
        # The imports are not the student's, so nor is the time that they take.
        kernel = Kernel(manager, limits._replace(seconds=START_SECONDS, output_mb=10))
        try:
            kernel.client.start_channels(stdin=False, hb=False)
            kernel.client.wait_for_ready(START_SECONDS)
            begun = kernel.call("begin", [asdict(part) for part in assignment.parts])
            if cause := begun.fault or begun.error:
                raise RuntimeError(f"starting the kernel: {cause}")
            kernel.limits = limits
            yield kernel
        finally:
            with suppress(psutil.Error):
                for child in kernel.process.children(recursive=True):
                    child.kill()
            kernel.client.stop_channels()
            manager.shutdown_kernel(now=True)

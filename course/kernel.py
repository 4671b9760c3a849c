"""nbgrader's executor, run a cell at a time, within limits and in an empty folder."""

import logging
import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import psutil
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import DeadKernelError
from nbformat.v4 import new_code_cell, new_notebook
from nbgrader.preprocessors import Execute

from course.limits import Limits, Watchdog, kill
from course.results import Note

ENVIRONMENT = {
    "NBGRADER_EXECUTION": "autograde",
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    "PYTHONHASHSEED": "0",
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    # A forgotten `%pip install` must not change what the next student runs on.
    "PIP_NO_INDEX": "1",
    "PIP_DRY_RUN": "1",
}
FLUSHING = Path(__file__).with_name("flushing.py").read_text(encoding="utf-8")


class Outcome(NamedTuple):
    error: str | None = None  # the name of the exception
    fault: Note | None = None


class Kernel(Execute):  # type: ignore[misc]
    limits: Limits
    process: psutil.Process
    is_dead = False

    def run(self, source: str) -> Outcome:
        self.watchdog = watchdog = Watchdog(self.process, self.limits)
        cell = new_code_cell(source)
        self.nb = new_notebook(cells=[cell])
        watchdog.start()
        try:
            # With no history, a hidden test cannot be read back from `In`.
            self.execute_cell(cell, 0, store_history=False)
        except DeadKernelError:
            self.is_dead = True
        finally:
            watchdog.finished.set()
            watchdog.join()
        self.is_dead |= watchdog.killed
        # nbgrader records an error from the kernel's reply, even if none was shown.
        error = cell.outputs[0].ename if cell.outputs else None
        if watchdog.fault:
            return Outcome(error, watchdog.fault)
        if self.is_dead:
            return Outcome(error, Note("dead kernel", "crashed or shut down Python"))
        if error == "MemoryError":
            return Outcome(error, Note("out of memory", "asked for too much memory"))
        return Outcome(error)

    def process_message(self, msg: Any, cell: Any, cell_index: int) -> None:
        """Measure output and drop it, so that a warning costs no marks."""
        if msg["msg_type"] == "status":
            super().process_message(msg, cell, cell_index)
        else:
            self.watchdog.output_size += len(str(msg["content"]))


def _ipython_folder(folder: Path) -> Path:
    startup = folder / "profile_default" / "startup"
    startup.mkdir(parents=True)
    # In a namespace of its own, so that it defines no names for the student.
    script = f"exec({FLUSHING!r}, {{'__name__': '__main__'}})"
    (startup / "flushing.py").write_text(script, encoding="utf-8")
    return folder


@contextmanager
def new_kernel(limits: Limits) -> Iterator[Kernel]:
    log = logging.getLogger(__name__)
    log.disabled = True  # the status column says all that it would
    kernel = Kernel(
        timeout=None,  # the watchdog keeps time, for the output too
        iopub_timeout=10**6,
        startup_timeout=120,
        shutdown_kernel="immediate",
        log=log,
    )
    kernel.limits, kernel.nb = limits, new_notebook()
    # With no folders to search, python3 is this Python, whatever else is installed.
    kernel.km = AsyncKernelManager(
        kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), log=log
    )
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch, "work")
        folder.mkdir()
        environment = os.environ | ENVIRONMENT
        environment["IPYTHONDIR"] = str(_ipython_folder(Path(scratch, "ipython")))
        with kernel.setup_kernel(
            cwd=folder,
            env=environment,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        ):
            kernel.process = psutil.Process(kernel.km.provisioner.pid)
            try:
                yield kernel
            finally:
                kill(kernel.process)

"""Run notebooks, several at a time, each in a process of its own."""

import multiprocessing
import os
import signal
import sys
from collections.abc import Generator
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path
from threading import Thread

import psutil

from course.assignment import Assignment
from course.limits import Limits
from course.results import Note, Result
from course.students import handout
from course.submission import Work, read_submission
from tools import cut_start_up_time


def default_jobs(limits: Limits) -> int:
    """Return the number of cores, or fewer if memory might run out."""
    process = psutil.Process()
    has_affinity = hasattr(process, "cpu_affinity")
    cores = len(process.cpu_affinity()) if has_affinity else os.cpu_count() or 1
    return max(
        1, min(cores, int(psutil.virtual_memory().total / 1e6 / limits.memory_mb))
    )


def run_all(
    assignment: Assignment, notebooks: dict[str, Path], limits: Limits, jobs: int
) -> Generator[tuple[str, Result], None, None]:
    """Yield each student's id and result as it comes."""
    if min(jobs, len(notebooks)) <= 1:
        for id_, path in notebooks.items():
            yield id_, _run(assignment, path, limits)
        return
    others = set(multiprocessing.active_children())
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(min(jobs, len(notebooks)), context, _start_worker) as pool:
        try:
            futures = {
                pool.submit(_run_in_worker, assignment, path, limits): id_
                for id_, path in notebooks.items()
            }
            for future in as_completed(futures):
                try:
                    result = future.result()
                except BrokenProcessPool as error:
                    result = _failed(error)
                yield futures.pop(future), result
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()
            raise


def _run(assignment: Assignment, path: Path, limits: Limits) -> Result:
    # Imported late: nbgrader is slow to load, and adding up marks does not need it.
    from course.autograde import autograde

    try:
        result = autograde(assignment, handout(assignment), path, limits)
        if result.points or result.answers:
            cells = read_submission(path, assignment.name)
            work = Work(assignment, handout(assignment), cells)
            result.other, result.must_read = work.other()
            result.edited_questions = work.edited_questions()
    except Exception as error:
        return _failed(error)
    return result


def _failed(error: Exception) -> Result:
    cause = f"the grader failed ({type(error).__name__}: {error})"
    return Result(notes=[Note("not graded", cause)])


def _start_worker() -> None:
    """Leave Ctrl-C to the main process, and end with it, after stopping the kernel."""

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os.kill(os.getpid(), signal.SIGTERM)

    cut_start_up_time()
    signal.signal(signal.SIGINT, lambda *_: None)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    Thread(target=end_with_parent, daemon=True).start()


def _run_in_worker(assignment: Assignment, path: Path, limits: Limits) -> Result:
    try:
        return _run(assignment, path, limits)
    except SystemExit:  # the pool would catch it, and start on the next notebook
        os._exit(1)

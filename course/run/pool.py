"""Run the notebooks whose stored results are out of date, several at a time."""

import math
from argparse import Namespace
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from threading import Lock

import psutil

from course import ROOT
from course.files import digest, fingerprint, notebook_of, write
from course.hand_out.assignment import Assignment
from course.results import Note, Result, Status, load_result, save_result
from course.run.autograde import autograde
from course.run.kernel import STOPPING, Limits, new_kernel
from course.take_in.choice import Submission
from course.take_in.notebook import Unusable, Work, fenced

READING = Lock()  # the first reading imports nbgrader, which two threads must not


def run_class(
    assignment: Assignment,
    work: dict[str, Submission],
    folder: Path,
    options: Namespace,
) -> dict[str, Result]:
    limits = Limits(options.seconds, options.memory_mb, options.output_mb)
    sources = [assignment.path.parent / file for file in assignment.supporting_files()]
    sources += [*ROOT.glob("course/**/*.py"), *ROOT.glob("traffic_lib/**/*.py")]
    recipe = f"{fingerprint([assignment.path, *sources])} {limits}"

    def result_of(id_: str) -> Result:
        path, version = folder / "results" / f"{id_}.json", work[id_].version
        stored, key = load_result(path), digest(f"{recipe} {version}".encode())
        if stored.key == key and not (options.rerun or stored.has(Status.NOT_GRADED)):
            return stored
        result = _run(assignment, work[id_], limits, folder / "work" / id_)
        result.key, result.version, result.student = key, version, stored.student
        save_result(path, result)
        return result

    STOPPING.clear()
    with ThreadPoolExecutor(math.ceil(options.jobs or _jobs(limits))) as pool:
        try:
            model = pool.submit(_run_model, assignment, limits, folder, recipe)
            results = {}
            for id_, result in zip(work, pool.map(result_of, work), strict=True):
                results[id_], name = result, work[id_].main.sender.who.name
                score = f"{sum(result.points.values()):g} automatic points"
                causes = [note.cause for note in work[id_].notes + result.notes]
                causes += [dispute.why for dispute in result.disputes.values()]
                line = f"[{len(results)}/{len(work)}] {name}: {score}"
                print(line, *causes, sep="\n    ", flush=True)
            model.result()
        except BaseException:
            STOPPING.set()
            pool.shutdown(cancel_futures=True)
            raise
    return results


def _jobs(limits: Limits) -> int:
    """Return the number of cores, or fewer if memory might run out."""
    affinity = getattr(psutil.Process(), "cpu_affinity", None)
    cores = len(affinity()) if affinity else psutil.cpu_count() or 1
    fitting = int(psutil.virtual_memory().total / 1e6 / limits.memory_mb)
    return max(1, min(cores, fitting))


def _run(assignment: Assignment, found: Submission, limits: Limits, to: Path) -> Result:
    (executed := to / "executed.ipynb").unlink(missing_ok=True)
    if not found.notebook:
        return Result()
    try:
        with READING:
            work = Work(assignment, found.notebook.file.path)
        result, cells = autograde(assignment, work, limits)
    except Unusable as error:
        return Result(notes=[Note(Status.NO_NOTEBOOK, str(error), is_told=True)])
    except Exception as error:
        cause = f"the grader failed ({type(error).__name__}: {error})"
        return Result(notes=[Note(Status.NOT_GRADED, cause)])
    write(executed, notebook_of(cells))
    result.notes[:0] = work.notes()
    if result.points and not (result.notes or any(result.points.values())):
        result.notes.append(Note(Status.LOOK, "no task passed"))
    result.answers, result.edited_questions = work.answers(), work.edited_questions()
    result.other, result.must_read = work.other()
    return result


def _run_model(assignment: Assignment, limits: Limits, folder: Path, key: str) -> None:
    """Keep what the given cells before each question show, with the model solution."""
    path, shown = folder / "model.json", ""
    if load_result(path).key == key or not any(p.is_plot for p in assignment.parts):
        return
    model = Result(key)
    # If no kernel starts, every student's row will say so.
    with suppress(RuntimeError), new_kernel(assignment, limits) as kernel:
        for part in assignment.parts:
            outputs = kernel.run(part.source).outputs if part.is_code else []
            for output in outputs if part.kind != "test" else []:
                if picture := output.get("data", {}).get("image/png"):
                    shown += f"\n\n![A plot](data:image/png;base64,{picture.strip()})"
                elif output.get("name") == "stdout":
                    shown += f"\n\n{fenced(output['text'])}"
            if part.kind == "written":
                model.answers[part.name], shown = shown, ""
        save_result(path, model)

"""The program that each grading kernel runs."""

import ast
import gc
import sys
from typing import Any

from ipykernel.kernelapp import IPKernelApp

from course.hand_out.assignment import Part
from course.run.examiner import Examiner

MOST_CHARACTERS_HELD = 100_000
VERDICT = "application/x-verdict+json"


def serve() -> None:
    """Run a kernel, in which the grader reaches the session by `import _grading`."""
    app: Any = IPKernelApp.instance()
    app.initialize()
    session: Any = Session(app.shell)
    sys.modules["_grading"] = session
    app.start()


class Session:
    def __init__(self, shell: Any) -> None:
        self.student, self.publish = shell.user_ns, shell.display_pub.publish
        shell.ast_transformers.append(_PastSetUp())
        _flush_by_size(sys.stdout)
        _flush_by_size(sys.stderr)

    def begin(self, parts: list[dict[str, Any]]) -> None:
        self.examiner = Examiner([Part(**part) for part in parts], self.student)
        gc.freeze()
        gc.enable()

    def test(self, name: str, failed: list[str]) -> None:
        self.publish({VERDICT: self.examiner.test(name, failed)._asdict()})


class _PastSetUp(ast.NodeTransformer):
    """Report an import, magic or bare call that fails, and run the rest of the cell.

    It may well have worked at home, as `%matplotlib widget` does, or in a browser,
    as `await piplite.install(...)` does.
    """

    GUARD = "try: pass\nexcept Exception: get_ipython().showtraceback()"

    def visit_Module(self, cell: ast.Module) -> ast.Module:
        for index, statement in enumerate(cell.body):
            # The last line is left alone, so that its value is shown.
            value = statement.value if isinstance(statement, ast.Expr) else None
            is_last = statement is cell.body[-1]
            is_call = isinstance(value, ast.Call | ast.Await) and not is_last
            if is_call or isinstance(statement, ast.Import | ast.ImportFrom):
                guard: Any = ast.parse(self.GUARD).body[0]
                if getattr(statement, "module", None) != "__future__":
                    guard.body, cell.body[index] = [statement], guard
        return cell


def _flush_by_size(stream: Any) -> None:
    """Send output to the watchdog promptly.

    A kernel sends it five times a second. In between, an endless loop of prints can
    fill the memory, and would be reported as that and not as what it is.
    """
    write, held = stream.write, 0

    def write_and_flush(text: str) -> Any:
        nonlocal held
        written = write(text)
        if (held := held + len(text)) > MOST_CHARACTERS_HELD:
            held = 0
            stream.flush()
        return written

    stream.write = write_and_flush

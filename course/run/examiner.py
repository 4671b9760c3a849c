"""Runs the author's cells beside a student's, inside the grading kernel.

Given cells and tests have a namespace of their own. All that they take from the
student's is the answers: the names that the model solution defines.
"""

import ast
import builtins
import copy
import io
import linecache
import numbers
import re
import sys
import traceback
import warnings
from collections.abc import Collection, Iterator
from contextlib import ExitStack, chdir, contextmanager, redirect_stdout, suppress
from importlib import import_module
from inspect import ismodule
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from course.hand_out.assignment import END_HIDDEN, HIDDEN, OWN_WORK, Part
from course.run.symbols import as_python, names_in

Namespace = dict[str, Any]
ABSENT = object()
HINT = r"# Hint:(.*(?:\n *#(?! Hint:).*)*)"  # it may run on over several comments


class Verdict(NamedTuple):
    error: str | None = None  # the name of the exception
    hidden: bool = False  # whether a hidden line raised it
    hint: str = ""  # always the author's words, never the student's
    credit: float | None = None  # nbgrader's partial credit: the cell's last value
    traceback: str = ""
    message: str = ""
    lacks_name: bool = False  # a module lacked it, as another version may not


class _Builtins(Namespace):
    """Python's own names, behind which the student's answers are found."""

    def __init__(self, student: Namespace, answers: set[str]) -> None:
        super().__init__({k: v for k, v in vars(builtins).items() if k not in answers})
        self.student, self.answers = student, answers
        self.lacking: set[str] = set()  # answers for which only a stand-in exists

    def __missing__(self, name: str) -> Any:
        if name not in self.answers or name in self.lacking:
            raise KeyError(name)
        return self.student[name]


class Examiner:
    def __init__(self, parts: Collection[Part], student: Namespace) -> None:
        self.parts = {part.name: part for part in parts if part.is_code}
        self.student, self.folder = student, Path.cwd()
        ours = [part for part in self.parts.values() if part.kind in ("given", "test")]
        self.models = [part for part in self.parts.values() if part not in ours]
        given = {name for part in ours for name in names_in(part.source).imported}
        solutions = [names_in(part.source) for part in self.models]
        self.answers = {name for names in solutions for name in names.bound} - given
        self.shared = {name for names in solutions for name in names.read}
        self.behind = _Builtins(student, self.answers)
        self.author: Namespace = {"__name__": "__main__", "__builtins__": self.behind}
        exec(OWN_WORK, self.author)
        self.lent: Namespace = {}  # variables that visible checks left to the student
        self.passed: Namespace = {}  # answers, as they were when their tests passed

        # Imported now, to be remembered as they are before the student's code runs.
        code = "\n".join(part.source for part in ours if not part.is_plot)
        modules = re.findall(r"^(?:from|import) ([\w.]+)", code, re.M)
        modules += ["builtins", "numpy.random"]
        for module in modules:
            with suppress(ImportError):  # the cell itself will say so
                import_module(module)
        self.packages = {module.split(".")[0] for module in modules} - {"sys"}
        self._remember_modules()

    def give(self, name: str) -> None:
        """Run a given cell, and hand the student what it defines."""
        before = set(self.author)
        try:
            with self._undisturbed():
                exec(compile(self._parse(name), f"<{name}>", "exec"), self.author)
                self._remember_modules()
        finally:
            bound = names_in(self.parts[name].source).bound
            for key in (self.author.keys() - before) | (self.author.keys() & bound):
                self.student[key] = value = self.author[key]
                if key not in self.shared:
                    with suppress(Exception):  # a module, say, has no copies
                        self.student[key] = copy.deepcopy(value)

    def test(self, name: str, failed: Collection[str] = ()) -> Verdict:
        """Run a test. The mistakes that the tests in `failed` found cost no more."""
        asked = self._asked(name)
        own = {key: self.student[key] for key in self.answers & self.student.keys()}
        # The test itself always gets the student's own, whatever stands in for it.
        self.behind.lacking = self.answers - own.keys()
        held = {k: v for k, v in own.items() if callable(v) or k in self.author}
        with self._undisturbed(), _swapped(self.author, held):
            stand_ins = {
                key: value
                for key, value in (self.passed | self._mended(name, failed)).items()
                if callable(value) and key not in asked and value is not own.get(key)
            }
            if stand_ins:
                print(f"With sound versions of {', '.join(sorted(stand_ins))}:")
            with _swapped(self.student, stand_ins):
                verdict = self._attempt(name)
            # The answer may rest on a habit of the student's own earlier code.
            styled = {k: _styled(f, own[k]) for k, f in stand_ins.items() if k in own}
            tries: Namespace = {"the student's own versions": {}} if stand_ins else {}
            if styled:
                tries["sound values, in the student's types"] = styled
            last = verdict
            for title, versions in tries.items():
                if last.error not in (None, "KeyboardInterrupt", "MemoryError"):
                    print(f"With {title}:")
                    with _swapped(self.student, versions):
                        last = self._attempt(name)
            verdict = verdict if last.error else last
        self.behind.lacking = set()
        if not verdict.error:
            self.passed |= {key: own[key] for key in asked & own.keys()}
        return verdict

    def _asked(self, test: str) -> set[str]:
        return self.answers & names_in(self.parts[test].source).read

    def _mended(self, test: str, failed: Collection[str]) -> Namespace:
        """Return the model's version of each answer that an earlier test refused."""
        wrong = {key for name in failed for key in self._asked(name)}
        if not wrong:
            return {}
        model = {k: v for k, v in self.author.items() if k not in self.answers}
        for name in list(self.parts)[: list(self.parts).index(test)]:
            if self.parts[name] in self.models:
                with suppress(Exception), redirect_stdout(io.StringIO()):
                    exec(as_python(self.parts[name].source), model)
        return {key: model[key] for key in wrong & model.keys()}

    def _attempt(self, name: str) -> Verdict:
        source, file = as_python(self.parts[name].source), f"<{name}>"
        statements, lines, value = self._parse(name).body, source.split("\n"), None
        for statement in statements:
            before = dict(self.author)
            try:
                if isinstance(statement, ast.Expr):
                    code = compile(ast.Expression(statement.value), file, "eval")
                else:
                    code = compile(ast.Module([statement], []), file, "exec")
                value = eval(code, self.author)
            except BaseException as error:
                return _failure(error, source, statement.lineno)
            finally:
                if _hidden_lines(lines, statement.lineno) is None:
                    self._lend(before)
        if isinstance(value, numbers.Real) and not isinstance(value, bool):
            is_silenced = ";" in lines[(statements[-1].end_lineno or 0) - 1][-1:]
            return Verdict(credit=None if is_silenced else float(value))
        return Verdict()

    def _lend(self, before: Namespace) -> None:
        """Let the student's later cells see a check's variables, as at home."""
        for key, value in self.author.items():
            is_free = self.student.get(key, ABSENT) is self.lent.get(key, ABSENT)
            if is_free and value is not before.get(key, ABSENT):
                self.student[key] = self.lent[key] = value

    def _parse(self, name: str) -> ast.Module:
        source, file = as_python(self.parts[name].source), f"<{name}>"
        linecache.cache[file] = (len(source), None, source.splitlines(True), file)
        return ast.parse(source, file)

    def _remember_modules(self) -> None:
        self.modules = [
            (vars(module), {k: v for k, v in vars(module).items() if k[:1] != "_"})
            for name, module in list(sys.modules.items())
            if module and name.split(".")[0] in self.packages
        ]

    @contextmanager
    def _undisturbed(self) -> Iterator[None]:
        """Set aside the student's settings, and slips such as `np.random.seed = 1`."""
        with ExitStack() as stack:
            for now, then in self.modules:
                if lost := {k: v for k, v in then.items() if now.get(k) is not v}:
                    stack.enter_context(_swapped(now, lost))
            stack.enter_context(chdir(self.folder))
            stack.enter_context(np.errstate(all="warn", under="ignore"))
            stack.enter_context(warnings.catch_warnings(action="ignore"))
            yield


@contextmanager
def _swapped(namespace: Namespace, values: Namespace) -> Iterator[None]:
    before = {key: namespace[key] for key in values if key in namespace}
    namespace.update(values)
    try:
        yield
    finally:
        for key in values:
            namespace.pop(key, None)
        namespace.update(before)


def _styled(sound: Any, theirs: Any) -> Any:
    """Return the sound function, but giving lists, say, where the student's does."""

    def call(*arguments: Any, **named: Any) -> Any:
        sample = theirs(*copy.deepcopy(arguments), **copy.deepcopy(named))
        return _like(sound(*arguments, **named), sample)

    return call


def _like(value: Any, sample: Any) -> Any:
    with suppress(TypeError, ValueError, ArithmeticError):
        if isinstance(sample, np.ndarray):
            return np.array(value, dtype=sample.dtype)
        if isinstance(sample, list | tuple):
            value = [_like(v, sample[i % len(sample)]) for i, v in enumerate(value)]
        return type(sample)(value)
    return value


def _hidden_lines(lines: list[str], number: int) -> list[str] | None:
    """Return the hidden block above a line, or None if that line is visible."""
    for index in reversed(range(number)):
        if END_HIDDEN in lines[index]:
            break
        if HIDDEN in lines[index]:
            return lines[index:number]
    return None


def _failure(error: BaseException, source: str, number: int) -> Verdict:
    inner = error.__traceback__ and error.__traceback__.tb_next
    block = _hidden_lines(source.split("\n"), inner.tb_lineno if inner else number)
    if block is not None:
        comments = re.findall(HINT, "\n".join(block))
        hints = [" ".join(re.sub(r"\n *#", " ", c).split()) for c in comments[-1:]]
    else:
        # A message may quote what the student's code returned; its ending is ours.
        nodes = ast.walk(ast.parse(source))
        texts = [n.value for n in nodes if isinstance(n, ast.Constant)]
        said = str(error) if type(error) is AssertionError else ""
        sentences = [t for t in texts if isinstance(t, str) and " " in t.strip()]
        hints = [text for text in sentences if said.endswith(text)]
    return Verdict(
        type(error).__name__,
        hidden=block is not None,
        hint=max(hints, key=len, default="").lstrip(".:; "),
        traceback="".join(traceback.format_exception(type(error), error, inner)),
        message=traceback.format_exception_only(error)[-1].strip(),
        lacks_name=isinstance(error, ImportError) or ismodule(getattr(error, "obj", 0)),
    )

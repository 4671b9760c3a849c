# The checks use this cell to tell your work from the library's. Run it and read on.
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType


class LibraryUsed(AssertionError):
    """An answer called the library to do what the task asks of you."""


@contextmanager
def own_work(*allowed: str) -> Iterator[None]:
    """Fail if the block calls traffic_lib, but for the modules or functions named."""
    helpers = {"road", "plots", "configurations", "windows"}  # no task asks for these
    permitted = {*helpers, "<module>", "__getattr__", *allowed}
    used = set()

    def watch(frame: FrameType | None, event: str, argument: object) -> None:
        entry = None  # the call by which the library was entered
        while event == "call" and frame is not None:
            package, *modules = str(frame.f_globals.get("__name__")).split(".")
            if package == "traffic_lib":
                entry = [*modules, frame.f_code.co_name]
            elif entry is None:
                return
            frame = frame.f_back
        if entry and permitted.isdisjoint(entry):
            used.add(entry[-1])

    # The profiler's hook, for a debugger needs the trace hook to stop at breakpoints.
    previous = sys.getprofile()
    sys.setprofile(watch)
    try:
        yield
    finally:
        sys.setprofile(previous if callable(previous) else None)
        if used:
            names = ", ".join(sorted(used))
            raise LibraryUsed(f"Write this yourself: it calls traffic_lib's {names}.")

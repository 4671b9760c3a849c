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
    permitted = {"road", "plots", "<module>", *allowed}
    used = set()

    def watch(frame: FrameType | None, event: str, argument: object) -> None:
        entry = None  # the call by which the library was entered
        while frame is not None:
            package, _, module = str(frame.f_globals.get("__name__")).partition(".")
            if package == "traffic_lib":
                entry = (module, frame.f_code.co_name)
            elif entry is None:
                return
            frame = frame.f_back
        if entry and permitted.isdisjoint(entry):
            used.add(entry[1])

    previous = sys.gettrace()
    sys.settrace(watch)
    try:
        yield
    finally:
        sys.settrace(previous)
        if used:
            names = ", ".join(sorted(used))
            raise LibraryUsed(f"Write this yourself: it calls traffic_lib's {names}.")

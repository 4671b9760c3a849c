"""Run inside each grading kernel, so that output reaches the watchdog promptly.

A kernel sends its output five times a second. In between, an endless loop of prints
can fill the memory, and would be reported as that and not as what it is.
"""

import sys
from typing import Any

MOST_CHARACTERS_HELD = 100_000


def flush_by_size(stream: Any) -> None:
    write, held = stream.write, 0

    def write_and_flush(text: str) -> Any:
        nonlocal held
        written = write(text)
        held += len(text)
        if held > MOST_CHARACTERS_HELD:
            held = 0
            stream.flush()
        return written

    stream.write = write_and_flush


if __name__ == "__main__":
    flush_by_size(sys.stdout)
    flush_by_size(sys.stderr)

"""A progress bar that short runs never see."""

import sys
import time
from collections.abc import Generator

PATIENCE_SECONDS = 3.0


def counted_steps(
    total: int, progress: bool | None = None
) -> Generator[int, None, None]:
    """Count to ``total``, with a bar: at once, never, or (None) if it takes long."""
    wanted = _someone_is_watching() if progress is None else progress
    deadline = time.monotonic() + (0 if progress else PATIENCE_SECONDS)
    for done in range(total):
        if wanted and time.monotonic() >= deadline:
            from tqdm.auto import tqdm  # which a short run should not have to load

            rest = range(done, total)
            yield from tqdm(rest, initial=done, total=total, unit="step", leave=False)
            return
        yield done


def _someone_is_watching() -> bool:
    in_notebook = "ipykernel" in sys.modules
    return in_notebook or (sys.stderr is not None and sys.stderr.isatty())

"""Reading text however it was saved, and writing files without risk of loss."""

import codecs
import hashlib
import html
import json
import os
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from course import CourseError

Cell = tuple[str, list[dict[str, Any]] | None]
PYTHON_NOTEBOOK = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def digest(*parts: bytes) -> str:
    """Return a fingerprint of the parts, in hexadecimal."""
    hashes = b"".join(hashlib.sha256(part).digest() for part in parts)
    return hashlib.sha256(hashes).hexdigest()


def file_digest(path: Path) -> str:
    """Return a fingerprint of a file, or say that it cannot be read."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return "unreadable"


def fingerprint(paths: Iterable[Path]) -> str:
    """Return a short fingerprint of the files, or nothing if there are none."""
    digests = sorted(file_digest(path).encode() for path in paths)
    return "v" + digest(*digests)[:12] if digests else ""


def decode(data: bytes, errors: str = "strict") -> str:
    """Decode UTF-8, or whatever a byte-order mark announces."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    return data.decode("utf-8", errors).lstrip("\ufeff")


def read_leniently(path: Path) -> str:
    """Return the first megabyte as text to look at, or nothing if there is none."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                data = file.read(10**6)
            with suppress(UnicodeDecodeError):
                return decode(data).replace("\r\n", "\n")
            return data.decode("cp1252", "replace").replace("\r\n", "\n")
    return ""


def written_in(path: Path) -> str | None:
    """Return the text of a short, plain file; None for one that has to be opened."""
    text, suffix = read_leniently(path), path.suffix.lower()
    is_plain = suffix in (".txt", ".md", ".py", ".tex", ".html") and path.is_file()
    if not is_plain or len(text) > 20_000 or re.search(r"<(img|a) ", text):
        return None
    if suffix == ".html":
        text = re.sub(r"<(br|/p|/div|/li|/h\d)\b[^<>]*>", "\n", text)
        text = html.unescape(re.sub(r"<[/!]?[a-zA-Z][^<>]*>", "", text))
    return re.sub(r"\n\s*\n", "\n\n", text).strip()


def safe_name(name: str) -> str:
    """Return a name in ASCII, which every file system and mail program accepts."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    safe = "-".join(re.findall(r"[\w.]+", plain))[-80:].rstrip(".")
    return safe if safe[:1].isalnum() else f"file{safe}"


def notebook_of(cells: list[Cell]) -> str:
    """Return a notebook, given the source of each cell and the outputs of any code."""
    stored: list[dict[str, Any]] = []
    for source, outputs in cells:
        code = {"cell_type": "code", "outputs": outputs, "execution_count": None}
        kind = {"cell_type": "markdown"} if outputs is None else code
        stored.append({**kind, "metadata": {}, "source": source})
    notebook = {"cells": stored, "nbformat": 4, "nbformat_minor": 4}
    return json.dumps(notebook | {"metadata": PYTHON_NOTEBOOK}, indent=1) + "\n"


def contents(path: Path) -> bytes:
    return path.read_bytes() if path.exists() else b""


def write(path: Path, content: bytes | str, was: bytes | None = None) -> bool:
    """Replace a file in one step, unless it is up to date; say if it changed.

    Given what it `was` when it was read, refuse to write over a later edit.
    """
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    if path.is_file() and path.read_bytes() == data:
        return False
    draft = path.with_name(f".{path.name}.{os.getpid()}.draft")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if was is not None and contents(path) != was:
            raise CourseError(f"{path} has just been changed elsewhere. Try again.")
        draft.replace(path)
    except OSError as error:
        is_locked = isinstance(error, PermissionError) and os.path.lexists(draft)
        advice = " If another program has it open, close it." if is_locked else ""
        message = f"Could not write {path} ({error.strerror}), and left it as it was."
        raise CourseError(message + advice) from error
    finally:
        with suppress(OSError):
            draft.unlink()
    return True

"""Reading text however it was saved, and writing files without risk of loss."""

import codecs
import hashlib
import os
from pathlib import Path

from course import CourseError


def digest(*parts: bytes) -> str:
    """Return a fingerprint of the parts, in hexadecimal."""
    hashes = b"".join(hashlib.sha256(part).digest() for part in parts)
    return hashlib.sha256(hashes).hexdigest()


def code_digest(folder: Path) -> bytes:
    """Return a fingerprint of the Python files in a folder."""
    return digest(*(p.read_bytes() for p in sorted(folder.glob("*.py")))).encode()


def decode(data: bytes) -> str:
    """Decode UTF-8, or whatever a byte-order mark announces."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    return data.decode("utf-8").lstrip("\ufeff")


def write_text(path: Path, text: str) -> bool:
    """Write as `write` does, in UTF-8."""
    return write(path, text.encode("utf-8", "replace"))


def write(path: Path, data: bytes) -> bool:
    """Replace a file in one step, unless it is up to date; say if it changed."""
    if path.is_file() and path.read_bytes() == data:
        return False
    draft = path.with_name(f".{os.getpid()}.draft")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise CourseError(
            f"Could not write {path} ({error.strerror}), and left it as it was. "
            "If another program has it open, close it and run this again."
        ) from error
    return True

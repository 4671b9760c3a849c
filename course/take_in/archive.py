"""Every file of a download, whether it lies in a folder, a zip or a zip in a zip."""

import os
import re
import time
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple
from zipfile import ZipFile, ZipInfo

from course import CourseError
from course.files import safe_name, write

INNER_SHARE = 10  # one student's zip may take a tenth of the limit
MOST_FILES = 20_000
DEEPEST = 3
LITTER = {"__macosx", "__pycache__", "thumbs.db", "desktop.ini", "venv"}


class File(NamedTuple):
    """A file, or an empty folder. An archive counts as a folder among the parts."""

    parts: tuple[str, ...]
    path: Path
    modified: float = 0

    def __str__(self) -> str:
        return "/".join(self.parts)

    @property
    def is_notebook(self) -> bool:
        return bool(re.search(r"\.ipynb(\.json|\.txt)?$", self.parts[-1], re.I))


def shown(path: Path | str) -> str:
    """Return a file's name as printable text, spelt alike on every system."""
    text = unicodedata.normalize("NFC", os.fsencode(path).decode("utf-8", "replace"))
    return "".join(c if c.isprintable() else " " for c in text)


def list_files(download: Path, scratch: Path, most_mb: float) -> list[File]:
    """List the download, unpacking its archives into `scratch`."""
    unpacker = _Unpacker(scratch, most_mb)
    if download.is_dir():
        return unpacker.opened(_walk(download, ()), 1)
    if not download.is_file():
        raise CourseError(f"{download} is not a folder or a zip: it does not exist.")
    if download.suffix.lower() == ".ipynb":
        return [File((shown(download.name),), download)]
    try:
        files = unpacker.unpack(File((), download), most_mb)
    except ValueError as error:
        raise CourseError(f"{download} was not unpacked: {error}.") from error
    return unpacker.opened(files, 1)


def _is_litter(name: str) -> bool:
    # Moodle puts a full stop for a first name that a student does not have.
    is_hidden = re.match(r"~\$|\._|\.(?!.*_assignsubmission_)", name)
    return bool(is_hidden) or name.lower() in LITTER


def _walk(folder: Path, parts: tuple[str, ...]) -> list[File]:
    files = []
    for path in sorted(folder.iterdir()):
        here = (*parts, shown(path.name))
        if _is_litter(path.name):
            continue
        if not path.is_dir():
            files.append(File(here, path, path.lstat().st_mtime))
        elif not (parts and path.is_symlink()):  # a student's link may lead anywhere
            files += _walk(path, here) or [File(here, path)]
    return files


class _Unpacker:
    def __init__(self, scratch: Path, most_mb: float) -> None:
        self.scratch, self.most_mb, self.left_mb = scratch, most_mb, most_mb
        self.numbers = count()

    def opened(self, files: list[File], depth: int) -> list[File]:
        """Replace each zip by its files. One that fails is left for the marker."""
        found = []
        for file in files:
            inner = []
            if str(file).lower().endswith(".zip") and depth <= DEEPEST:
                share = self.most_mb / (1 if len(files) == 1 else INNER_SHARE)
                try:
                    inner = self.unpack(file, min(share, self.left_mb))
                except ValueError as error:
                    print(f"{file} was not unpacked: {error}.")
            found += self.opened(inner, depth + 1) if inner else [file]
        return found

    def unpack(self, file: File, most_mb: float) -> list[File]:
        with _reading():
            archive = ZipFile(file.path)
        with archive:
            members = [member for member in archive.infolist() if _parts(member)]
            # zipfile reads no further than the size that a member declares.
            size_mb = sum(member.file_size for member in members) / 1e6
            if size_mb > most_mb:
                limit = f"the limit is {most_mb:.4g} MB (see --unpack-mb)"
                raise ValueError(f"it holds {size_mb:.4g} MB, and {limit}")
            if len(members) > MOST_FILES:
                raise ValueError(f"it holds over {MOST_FILES} files")
            if any(member.flag_bits & 1 for member in members):
                raise ValueError("it needs a password")
            self.left_mb -= size_mb
            return [self._extract(archive, member, file) for member in members]

    def _extract(self, archive: ZipFile, member: ZipInfo, outer: File) -> File:
        parts = outer.parts + _parts(member)
        # A number for a name, so that no path in the archive can lead out of scratch.
        path = self.scratch / f"{next(self.numbers)}-{safe_name(parts[-1])}"
        with _reading(), archive.open(member) as packed:
            data = packed.read(member.file_size)
        write(path, data)
        return File(parts, path, time.mktime((*member.date_time, 0, 0, -1)))


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except PermissionError as error:
        raise ValueError(f"it cannot be read ({error.strerror})") from error
    except Exception as error:  # each decompressor has errors of its own
        cause = f"it is damaged, or is not a folder or a zip ({error})"
        raise ValueError(cause) from error


def _parts(member: ZipInfo) -> tuple[str, ...]:
    """Return the parts of its name, or none for a folder or for litter."""
    name = member.filename
    if not member.flag_bits & 0x800:  # many tools write UTF-8 without saying so
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    names = re.split(r"[/\\]", name)
    parts = tuple(shown(part) for part in names if part.strip("."))
    return parts if names[-1] and not any(map(_is_litter, parts)) else ()

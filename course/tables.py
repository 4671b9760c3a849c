"""Tables in CSV files, which spreadsheets and LMSs each save in their own way."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from course import CourseError
from course.files import decode

NUMBER = re.compile(r"[+-]?(\d{1,6}([.,]\d*)?|[.,]\d+)")
# Text that a spreadsheet would take for a formula, or a number that it would alter.
UNSAFE = re.compile(r"'*(\s*[=+@-]|[\t\r\n]|0\d+$|\d{12,}$)")
CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1257", "cp850", "mac_roman"]

Cells = dict[str, str]


@dataclass
class Table:
    path: Path
    headings: list[str] = field(default_factory=list)
    lines: list[list[str]] = field(default_factory=list)
    above: list[list[str]] = field(default_factory=list)  # before the headings
    delimiter: str = ","
    encoding: str = "utf-8-sig"  # without its mark, Excel garbles accents

    def rows(self, ours: Collection[str], needed: list[str]) -> dict[int, Cells]:
        """Return the rows by number, with our spelling for each heading of ours."""
        spelt = {gist(name): name for name in ours}
        names = [h if h in ours else spelt.get(gist(h), h) for h in self.headings]
        self.headings = names = [_from_text(name) for name in names]
        if not set(needed) <= set(names):
            self.refuse(f"it needs the headings {', '.join(needed)}. Restore them")
        if any(map(any, self.above)):
            self.refuse("remove the text above the headings")
        if twice := [name for name in names if name and names.count(name) > 1]:
            self.refuse(f"two columns stand for {twice[0]!r}. Remove or rename one")
        rows = {}
        for number, line in enumerate(self.lines, len(self.above) + 2):
            cells = list(zip(names + [""] * len(line), line, strict=False))
            if stray := [cell for name, cell in cells if cell.strip() and not name]:
                self.refuse(f"in row {number}, {stray[0]!r} is under no heading")
            if "".join(line).strip():
                rows[number] = dict.fromkeys(ours, "")
                rows[number] |= {name: _from_text(cell) for name, cell in cells if name}
        return rows

    def refuse(self, fault: str) -> None:
        raise CourseError(f"{self.path} was left as it is: {fault}.")

    def with_rows(self, headings: list[str], rows: list[Cells]) -> bytes:
        """Return a table of our own, in which no text can be taken for a formula."""
        lines = [headings, *([row.get(name, "") for name in headings] for row in rows)]
        # Quoting every cell keeps it whole, whichever separator the reader expects.
        text = self.as_csv([list(map(as_text, line)) for line in lines], True)
        return text.replace("\0", "").encode("utf-8-sig", "replace")

    def as_csv(self, lines: list[list[str]], quote_all: bool) -> str:
        text = io.StringIO()
        quoting: Any = csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL
        csv.writer(text, delimiter=self.delimiter, quoting=quoting).writerows(lines)
        return text.getvalue()


def gist(heading: str) -> str:
    """Return a heading without its case, spaces, punctuation and points."""
    plain = unicodedata.normalize("NFKC", heading).casefold()
    return re.sub(r"\(\d[^()]*\)\s*$|[\s_.:()-]", "", plain)


def read_table(
    path: Path,
    data: bytes,
    known: Collection[str],
    encoding: str | None,
    is_name: Callable[[str], bool] = lambda cell: False,
) -> Table:
    """Take the separator, and the line, that show most of the `known` headings.

    If none shows any, the table has no headings, and each line is one cell.
    """
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise CourseError(f"{path} is a workbook. Export or save it as CSV.")
    text, encoding = _decode(path, data, encoding, is_name)
    text, gists = re.sub(r"\Asep=.*\n", "\n", text), set(map(gist, known))
    best = Table(path, [], [[line] for line in text.splitlines()], [], ",", encoding)
    most = 0, 0, 0
    for delimiter in ",;\t|":
        with suppress(csv.Error):
            lines = list(csv.reader(io.StringIO(text, None), delimiter=delimiter))
            for at, line in enumerate(lines[:10]):
                merit = len(gists & set(map(gist, line))), -at, len(line)
                if merit[0] and merit > most:
                    below, above, most = lines[at + 1 :], lines[:at], merit
                    best = Table(path, line, below, above, delimiter, encoding)
    return best


def _decode(
    path: Path, data: bytes, encoding: str | None, is_name: Callable[[str], bool]
) -> tuple[str, str]:
    """A code page is not named in a file. Names that it spells rightly can tell."""
    with suppress(UnicodeDecodeError):
        if "\0" not in (text := decode(data)):
            marked = "utf-8-sig" if data.startswith(codecs.BOM_UTF8) else "utf-8"
            return text, "utf-16" if b"\0" in data else marked
    readings = {}
    for page in [encoding] if encoding else CODE_PAGES:
        with suppress(UnicodeDecodeError):
            readings[data.decode(page)] = page
    right = {t: sum(map(is_name, re.split(r'[,;\t"\r\n]+', t))) for t in readings}
    best = [text for text in readings if right[text] == max(right.values())]
    if len(best) == 1 and "\0" not in best[0]:
        return best[0], readings[best[0]]
    advice = "Save it as CSV UTF-8, or name its code page, as in --encoding cp1252."
    raise CourseError(f"{path} is not in {encoding or 'UTF-8'}. {advice}")


def parse_number(text: str) -> float | None:
    """Read a number with a decimal point or comma; return None for other text."""
    text = unicodedata.normalize("NFKC", text).replace("\u2212", "-").strip(" '")
    return float(text.replace(",", ".")) if NUMBER.fullmatch(text) else None


def format_number(value: float | None, has_comma: bool = False) -> str:
    text = "" if value is None else f"{round(value, 4) + 0.0:.10g}"
    return text.replace(".", ",") if has_comma else text


def as_text(cell: str) -> str:
    is_signed_number = cell.startswith(("-", "+")) and NUMBER.fullmatch(cell)
    return "'" + cell if UNSAFE.match(cell) and not is_signed_number else cell


def _from_text(cell: str) -> str:
    cell = cell.strip()
    return cell[1:] if cell.startswith("'") and UNSAFE.match(cell) else cell

"""Which global names a cell binds and reads, found without running it."""

import ast
import re
import symtable
from functools import lru_cache
from typing import NamedTuple

from IPython.core.inputtransformer2 import TransformerManager

# Magics that only wrap code, which IPython would hide in a string.
WRAPPER = re.compile(
    r"^%%(?:time|timeit|capture|prun)\b.*|^( *)%(?:time|timeit|prun)(?: +-\w ?\d*)* +",
    re.M,
)


class Names(NamedTuple):
    bound: frozenset[str] = frozenset()
    imported: frozenset[str] = frozenset()
    read: frozenset[str] = frozenset()


@lru_cache(maxsize=256)
def as_python(cell: str) -> str:
    """Return a cell with any magics rewritten as calls."""
    try:
        ast.parse(cell)
    except SyntaxError:
        return str(TransformerManager().transform_cell(cell))  # type: ignore[no-untyped-call]
    return cell


@lru_cache(maxsize=256)
def names_in(cell: str) -> Names:
    try:
        code = as_python(WRAPPER.sub(r"\1", cell))
        tables = [symtable.symtable(code, "cell", "exec")]
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return Names()
    top = tables[0].get_symbols()
    imported = frozenset(s.get_name() for s in top if s.is_imported())
    bound = imported | {s.get_name() for s in top if s.is_assigned()}
    read: set[str] = set()
    while tables:
        table = tables.pop()
        symbols = table.get_symbols()
        read |= {s.get_name() for s in symbols if s.is_referenced() and s.is_global()}
        tables += table.get_children()
    return Names(bound, imported, frozenset(read))

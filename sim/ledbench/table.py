"""Plain-text tables."""

from collections.abc import Iterable, Sequence


def format_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Columns of figures align right, and others left."""
    cells = [[f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in row] for row in rows]
    columns = []
    for title, *column in zip(header, *cells, strict=True):
        width = max(map(len, (title, *column)))
        align = str.rjust if all(cell[:1].isdigit() for cell in column) else str.ljust
        columns.append([align(cell, width) for cell in (title, *column)])
    return "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True))

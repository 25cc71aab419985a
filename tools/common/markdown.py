"""Tables in Markdown."""
from collections.abc import Iterable, Sequence

Row = Sequence[object]


def table(heads: Sequence[str], rows: Iterable[Row]) -> str:
    def line(cells: Row) -> str:
        return "| " + " | ".join(str(cell).replace("|", "\\|") for cell in cells) + " |"

    return "\n".join([line(heads), "|" + "---|" * len(heads), *map(line, rows)])


def fixed(value: float, digits: int) -> str:
    """Adding zero drops the sign of a negative value that rounds to nothing."""
    return f"{round(value, digits) + 0.0:.{digits}f}"

"""What the readers of tables need from a table, wherever its cells are kept."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from typing import Any

from hypermi.arrays import Floats, Ints
from hypermi.core.incidences import Ids
from hypermi.errors import InputError, counted
from hypermi.io.coding import Coded
from hypermi.io.options import Column, option
from hypermi.io.origin import Origin, listed, shown
from hypermi.io.tables import headers
from hypermi.io.weights import check_weights


class Table(ABC):
    """The rows below the header. Columns and rows count from 0."""

    origin: Origin
    kind: str  # "table", "matrix" or "edges"
    names: Sequence[str]  # empty if there is no header
    sample: Sequence[Sequence[str]]  # the first rows, as text
    width: int
    height: int
    list_columns: list[int]  # those whose cells are lists by their type
    first_number: int  # where rows and columns with no names are counted from

    @abstractmethod
    def ids(self, columns: list[int]) -> Coded:
        """The ids in some columns, row by row."""

    @abstractmethod
    def values(self, column: int) -> list[Any]:
        """The cells of a column as Python values, and None for blanks."""

    @abstractmethod
    def numbers(self, columns: list[int], what: str, *, marks: bool = False) -> Floats:
        """The numbers in some columns, row by row, and NaN for blanks."""

    @abstractmethod
    def members(self, columns: list[int], *, listing: bool) -> tuple[Coded, Ints]:
        """The ids in some columns and how many each row has. With `listing`, a cell holds several."""

    @abstractmethod
    def column_ids(self, columns: list[int]) -> Coded:
        """The names of some columns as ids."""

    @abstractmethod
    def error(self, row: int, cause: str) -> InputError:
        """An error at a row."""

    @abstractmethod
    def check_rows(self, last_needed: int) -> None:
        """Refuse rows that end before a column or run past the header."""

    def row_ids(self) -> Ids | None:
        """Names that the rows have outside of any column."""
        return None

    def column(self, role: str, wanted: Column) -> int:
        """The column that the user chose."""
        return headers.chosen_column(self.origin, self.names, self.width, role, wanted)

    def title(self, column: int) -> str | int:
        """What a user would call a column."""
        return self.names[column] if column < len(self.names) and self.names[column] else column + 1

    def weight_column(self, taken: Collection[int] = ()) -> int | None:
        """The column of weights that the user chose, or else that the header shows."""
        wanted = self.origin.options.weight
        if wanted is not None:
            return None if wanted == "none" and "none" not in self.names else self.column("weight", wanted)
        found = [column for column in headers.with_role(self.names, headers.WEIGHT) if column not in taken]
        return min(found, key=lambda column: "weight" not in headers.plain(self.names[column]), default=None)

    def weights(self, column: int) -> Floats:
        """The weights in a column, and NaN for blanks."""
        weights = self.numbers([column], "the weight")
        check_weights(weights, self.error)
        self.origin.details.append(f"weight: column {shown(self.title(column))}")
        return weights

    def tell_of_unused(self, used: Collection[int | None], *, may_be_members: bool = False) -> None:
        """Name the columns that are set aside, as one of them may be a weight."""
        unused = [self.title(column) for column in range(self.width) if column not in used]
        if unused and self.origin.options.weight != "none":
            hint = f"; name a column of weights with {option(weight=...)}"
            if may_be_members and self.origin.options.node is None:
                hint += f", or all columns of members with {option(node=...)}"
            self.origin.notices.append(
                f"{counted(len(unused), 'column')} set aside: {listed(unused)}"
                + (hint if self.origin.options.weight is None else "")
            )

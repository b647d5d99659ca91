"""One view of a run as columns, whichever path parsed its records."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, islice
from typing import Any, NamedTuple

from .bulk import BATCH_SIZE, Batch
from .tree import Tree


class Columns(NamedTuple):
    """Some records' numbers by field name. `gaps` lists the rows that lack a field; they hold 0."""

    size: int
    values: dict[str, Sequence[Any]]
    gaps: dict[str, list[int]]
    # The records themselves, where the generated reader parsed them. Only those can hold text or bytes.
    records: list[Tree]


def columns_of(run: Iterable[Any]) -> Iterator[Columns]:
    for is_batch, group in groupby(run, lambda item: isinstance(item, Batch)):
        if is_batch:
            for batch in group:
                values, gaps = batch.columns()
                yield Columns(batch.count, values, gaps, [])
            continue
        while records := list(islice(group, BATCH_SIZE)):
            rows = [_numbers(record, {}) for record in records]
            names = dict.fromkeys(name for row in rows for name in row)
            gaps = {name: [index for index, row in enumerate(rows) if name not in row] for name in names}
            yield Columns(len(rows), {name: [row.get(name, 0) for row in rows] for name in names}, gaps, records)


def expanded(node: Any) -> Any:
    """A copy of a tree with records in place of its batches."""
    if isinstance(node, dict):
        return {key: expanded(value) for key, value in node.items()}
    if isinstance(node, list):
        return [record for item in node for record in (item.records() if isinstance(item, Batch) else [expanded(item)])]
    return node


def _numbers(node: Tree, found: dict[str, Any]) -> dict[str, Any]:
    for key, value in node.items():
        if isinstance(value, int | float):
            found[key] = value
        elif isinstance(value, dict | list) and key != "metadata":
            for child in value if isinstance(value, list) else [value]:
                _numbers(child, found)
    return found

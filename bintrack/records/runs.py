"""One view of a run as columns, whichever path parsed its records."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, islice
from typing import Any, NamedTuple

from .bulk import Batch
from .tree import Tree

# Each takes a kilobyte on its way into columns.
RECORDS_AT_ONCE = 1024
EQUAL: Tree = {}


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
        while records := list(islice(group, RECORDS_AT_ONCE)):
            rows = [_numbers(record, {}) for record in records]
            names = dict.fromkeys(name for row in rows for name in row)
            gaps = {name: [index for index, row in enumerate(rows) if name not in row] for name in names}
            yield Columns(len(rows), {name: [row.get(name, 0) for row in rows] for name in names}, gaps, records)


def without_equal_records(plain: Any, bulk: Any) -> tuple[Any, Any]:
    """Copies of two trees for a closer comparison, with one and the same blank for each pair of equal records.

    Only the second has batches. Its other records are written out.
    """
    if isinstance(plain, dict) and isinstance(bulk, dict):
        pairs = {key: without_equal_records(plain.get(key), value) for key, value in bulk.items()}
        return plain | {key: pairs[key][0] for key in plain if key in pairs}, {key: pairs[key][1] for key in bulk}
    if not (isinstance(plain, list) and isinstance(bulk, list)):
        return plain, bulk
    ours, theirs, remaining = [], [], iter(plain)
    for item in bulk:
        # Equality takes 0.0 for -0.0, and no NaN for another.
        has_reals = isinstance(item, Batch) and any(
            code in "fd" for shape in item.shapes for _, code in shape.fields.values()
        )
        for record in item.records() if isinstance(item, Batch) else [item]:
            if (own := next(remaining, None)) is None:
                theirs.append(record)
                continue
            if not isinstance(item, Batch):
                own, record = without_equal_records(own, record)
            elif repr(own) == repr(record) if has_reals else own == record:
                own = record = EQUAL
            ours.append(own)
            theirs.append(record)
    return [*ours, *remaining], theirs


def _numbers(node: Tree, found: dict[str, Any]) -> dict[str, Any]:
    for key, value in node.items():
        if (kind := type(value)) is int or kind is float:
            found[key] = value
        elif kind is dict and key != "metadata":
            _numbers(value, found)
        elif kind is list:
            for child in value:
                _numbers(child, found)
    return found

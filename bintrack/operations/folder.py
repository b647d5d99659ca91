"""Many inputs, each to a file of its own, on all cores."""

import os
import signal
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import PurePath
from typing import Any, NamedTuple, Unpack

from ..adapters.base import Format
from ..errors import BintrackError, LimitError, UsageError
from ..files.naming import Names, folded
from ..files.opening import plain_name
from ..files.transaction import make_folder
from ..options import Conversion, ConvertKeywords, conversion_of
from ..report import Report
from .convert import run
from .survey import Found, find_inputs
from .write import target_format

# Called with the number of inputs done and the number in all.
Progress = Callable[[int, int], None]
PathName = str | os.PathLike[str]


class Outcome(NamedTuple):
    """What became of one input: it has a `report` if it was converted, or else an `error` or a `skipped` reason."""

    source: str
    target: str | None = None
    report: Report | None = None
    error: BintrackError | None = None
    skipped: str | None = None


def convert_folder(
    source: PathName | Sequence[PathName],
    target: PathName,
    *,
    to_format: str,
    jobs: int | None = None,
    progress: Progress | None = None,
    from_format: str | None = None,
    **options: Unpack[ConvertKeywords],
) -> list[Outcome]:
    """Convert each GPS file in or among `source` into the folder `target`, keeping the tree's shape.

    A bad file is an outcome, not an exception. The options are those of `convert`.
    """
    conversion, folder = conversion_of(from_format, to_format, options), os.fspath(target)
    entry = target_format("", conversion.writing)
    if jobs is not None and jobs < 1:
        raise UsageError("jobs must be at least 1")
    paths = [os.fspath(path) for path in ([source] if isinstance(source, str | os.PathLike) else source)]
    found = find_inputs(paths, conversion.reading, folder)
    make_folder(folder)
    found, targets = _with_targets(found, folder, entry)
    tasks = [(conversion, path, output) for path, output in targets.items()]
    outcomes = {
        item.path: Outcome(item.path, skipped=item.problem)
        if isinstance(item.problem, str)
        else Outcome(item.path, error=item.problem)
        for item in found
    }
    with _results(tasks, min(jobs or _cores(), len(tasks))) as results:
        for done, outcome in enumerate(results, 1):
            outcomes[outcome.source] = outcome
            if progress:
                progress(done, len(tasks))
    return list(outcomes.values())


def _with_targets(found: list[Found], folder: str, entry: Format) -> tuple[list[Found], dict[str, str]]:
    """Inputs that would share an output keep their extensions in its name. One that would be its own is left alone."""

    def path_of(stem: str) -> str:
        return os.path.join(folder, os.path.dirname(stem), entry.file_name(os.path.basename(stem)))

    stems = {item: _stem(item.relative) for item in found if not item.problem}
    uses = Counter(folded(path_of(stem)) for stem in stems.values())
    in_place = {item for item, stem in stems.items() if folded(path_of(stem)) == folded(item.path)}
    todo = [item for item in stems if item not in in_place]
    subfolders = {os.path.join(folder, parent) for item in todo for parent in PurePath(item.relative).parents}
    names = Names([*subfolders, *(item.path for item in todo)])
    targets = {
        item.path: names.claim(stems[item] if uses[folded(path_of(stems[item]))] == 1 else item.relative, path_of)
        for item in todo
    }
    return [
        item._replace(problem="it would be its own output") if item in in_place else item for item in found
    ], targets


def _stem(name: str) -> str:
    """Without a compression suffix and an extension, but with whatever else follows a dot."""
    stem, extension = os.path.splitext(plain_name(name))
    return stem if extension[1:].isalnum() else stem + extension


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _convert(conversion: Conversion, source: str, target: str) -> Outcome:
    try:
        make_folder(os.path.dirname(target))
        return Outcome(source, target, run(conversion, [source], target))
    except BintrackError as error:
        return Outcome(source, error=error)
    except MemoryError:
        return Outcome(source, error=LimitError("needs more memory than there is", file=source))


@contextmanager
def _results(tasks: list[tuple[Conversion, str, str]], workers: int) -> Iterator[Iterator[Outcome]]:
    if workers < 2:
        yield (_convert(*task) for task in tasks)
        return
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed

    def collected(futures: dict[Any, str]) -> Iterator[Outcome]:
        for future in as_completed(futures):
            try:
                yield future.result()
            except BrokenExecutor:
                cause, remedy = "a worker was killed, perhaps for lack of memory", "run again with --jobs 1"
                yield Outcome(futures[future], error=LimitError(cause, file=futures[future], remedy=remedy))

    with ProcessPoolExecutor(workers, initializer=_start_worker) as pool:
        try:
            yield collected({pool.submit(_convert_in_worker, *task): task[1] for task in tasks})
        except BaseException:
            for process in list(pool._processes.values()):
                process.terminate()
            pool.shutdown(cancel_futures=True)
            raise


def _start_worker() -> None:
    """Ctrl-C reaches the whole process group; only the parent acts on it, by terminating the workers."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


def _convert_in_worker(conversion: Conversion, source: str, target: str) -> Outcome:
    def unwind(*_: object) -> None:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        raise KeyboardInterrupt

    # Unwinding removes the temporary file, which dying at once would leave.
    try:
        signal.signal(signal.SIGTERM, unwind)
        outcome = _convert(conversion, source, target)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
    except KeyboardInterrupt:
        os._exit(1)
    return outcome

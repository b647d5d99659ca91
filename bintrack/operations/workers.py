"""Run tasks in worker processes. A worker that dies fails only its own task, and none outlives its parent.

Each worker has a pipe of its own. That needs no semaphores, which Android lacks.
"""

import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, Generic, TypeVar

from ..files import interrupts

Task = TypeVar("Task")
Result = TypeVar("Result")
# Windows cannot wait for more handles at once.
MAX_WINDOWS_WORKERS = 61


def count_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool(Generic[Task, Result]):
    """`deliver` gets each result as it comes. `replace_lost` makes the result for a task and its dead worker's id."""

    def __init__(
        self,
        work: Callable[[Task], Result],
        deliver: Callable[[Task, Result], None],
        replace_lost: Callable[[Task, int], Result],
    ) -> None:
        self._work, self._deliver, self._replace_lost = work, deliver, replace_lost
        self._pending: deque[Task] = deque()
        # By the parent's end of each worker's pipe.
        self._processes: dict[Any, Any] = {}
        self._running: dict[Any, Task] = {}

    def run(self, tasks: Iterable[Task], jobs: int) -> None:
        self._pending.extend(tasks)
        workers = min(jobs, len(self._pending), MAX_WINDOWS_WORKERS if sys.platform == "win32" else jobs)
        try:
            if workers > 1:
                self._run_in_workers(workers)
        finally:
            self._stop_workers()
        # Where no process can be started, everything is left.
        while self._pending:
            task = self._pending.popleft()
            with interrupts.scope():
                self._deliver(task, self._work(task))

    def _run_in_workers(self, workers: int) -> None:
        while True:
            while self._pending and len(self._running) < workers and (pipe := self._start_worker()):
                self._assign(pipe)
            if not self._running:
                return
            from multiprocessing.connection import wait

            ready: list[Any] = wait(list(self._running))
            for pipe in ready:
                with interrupts.scope():
                    interrupts.hold()
                    task = self._running.pop(pipe)
                    try:
                        result = pipe.recv()
                    except (EOFError, OSError):
                        result = self._replace_lost(task, self._bury(pipe))
                    if self._pending and pipe in self._processes:
                        self._assign(pipe)
                    self._deliver(task, result)

    def _start_worker(self) -> Any:
        try:
            import multiprocessing

            ours, theirs = multiprocessing.Pipe()
            process = multiprocessing.Process(target=_serve, args=(theirs, self._work), daemon=True)
            with interrupts.scope():
                interrupts.hold()
                process.start()
                self._processes[ours] = process
        # The assertion is that a daemon has no children.
        except (ImportError, OSError, NotImplementedError, AssertionError):
            return None
        theirs.close()
        return ours

    def _assign(self, pipe: Any) -> None:
        self._running[pipe] = task = self._pending.popleft()
        with suppress(OSError):
            pipe.send(task)

    def _bury(self, pipe: Any) -> int:
        process = self._processes.pop(pipe)
        process.join()
        pipe.close()
        return int(process.pid)

    def _stop_workers(self) -> None:
        with interrupts.scope():
            interrupts.hold()
            for process in self._processes.values():
                process.terminate()
            # A worker that has published its file sends the result before it stops.
            for pipe, task in self._running.items():
                try:
                    result = pipe.recv()
                except (EOFError, OSError):
                    self._replace_lost(task, self._bury(pipe))
                else:
                    self._deliver(task, result)
            for pipe in list(self._processes):
                self._bury(pipe)


def _serve(pipe: Any, work: Callable[[Any], Any]) -> None:
    def unwind(*_: object) -> None:
        # Unwinding removes the temporary file, which dying at once would leave.
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        raise KeyboardInterrupt

    # Ctrl-C and a hang-up reach the whole process group; only the parent acts on them, by terminating the workers.
    for number in interrupts.STOP_SIGNALS:
        signal.signal(number, unwind if number == signal.SIGTERM else signal.SIG_IGN)
    with suppress(KeyboardInterrupt, EOFError, OSError):
        _watch_parent()
        interrupts.reset()
        while True:
            task = pipe.recv()
            with interrupts.scope():
                pipe.send(work(task))


def _watch_parent() -> None:
    import _thread
    import multiprocessing
    import threading

    parent, main_thread = multiprocessing.parent_process(), threading.get_ident()

    def watch() -> None:
        assert parent
        parent.join()
        if hasattr(signal, "pthread_kill"):
            signal.pthread_kill(main_thread, signal.SIGTERM)
        else:
            _thread.interrupt_main(signal.SIGTERM)

    # The thread inherits the held signals, so they all go to the main thread.
    threading.Thread(target=watch, daemon=True).start()

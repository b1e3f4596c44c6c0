# Runs long calls of the C++ code so that they show progress and can be interrupted.
#
# The call runs in a thread of its own, without the GIL. The caller's thread only waits, in Python,
# where Ctrl-C raises KeyboardInterrupt as usual, so no signal handler is needed. OpenMP's threads
# end with the thread that started them, which also leaves the process safe to fork.

import contextlib
import functools
import importlib
import queue
import threading
import warnings
from collections.abc import Callable
from concurrent.futures import CancelledError, Future
from typing import Any, TypeVar

from . import _core
from ._affinity import kept_affinity
from ._progress import Bar

T = TypeVar("T")

POLL_SECONDS = 0.1
GRACE_SECONDS = 0.3  # How long interrupted work is given to end.

_drawing = threading.Lock()  # matplotlib is not safe in several threads at once.


class Job:
    # One call. `control` carries its progress, its warnings and the wish to stop. Without a
    # description it shows no bar.
    def __init__(self, description: str | None = None) -> None:
        self.control = _core.Control()
        self._description = description
        self._ended: queue.SimpleQueue[None] = queue.SimpleQueue()

    # Draws a figure of the report. The C++ code calls it, from any of its threads.
    def render(self, figure: dict[str, Any], image_format: str) -> bytes:
        with _drawing:
            if self.control.stopping:
                raise CancelledError
            from ._figures import render

            return render(figure, image_format)

    # Returns what `work` does. An interruption waits until all sweeps are stored and matplotlib is
    # free. Work that is busy with anything else is left to end at its next look at `control`.
    def run(self, work: Callable[[], T]) -> T:
        outcome: Future[T] = Future()
        # threadpoolctl sets a limit for the caller's thread, which a new thread does not inherit.
        with kept_affinity():
            thread_limit = _core.thread_limit()

        def attempt() -> None:
            _core.set_thread_limit(thread_limit)
            try:
                outcome.set_result(work())
            except BaseException as error:
                outcome.set_exception(error)
            self._ended.put(None)

        thread = threading.Thread(target=attempt, name="ising_holes")
        try:
            with Bar(self._description) as bar:
                thread.start()
                while not self._ends_within(POLL_SECONDS):
                    bar.show(self.control.fraction)
        except BaseException as interruption:
            self.control.stopping = True
            while not self._ends_within(GRACE_SECONDS) and self.control.unsaved:
                continue
            # Where warnings are errors, one must not take the place of the interruption.
            with _drawing, contextlib.suppress(Warning):
                self._warn()
            if outcome.done() and isinstance(failure := outcome.exception(), OSError):
                raise failure from interruption
            raise
        thread.join()
        self._warn()
        return outcome.result()

    def _ends_within(self, seconds: float) -> bool:
        with contextlib.suppress(queue.Empty):
            self._ended.get(timeout=seconds)
            return True
        return False

    def _warn(self) -> None:
        for text in self.control.take_warnings():
            warnings.warn(text, stacklevel=4)


# pandas and matplotlib take longer to import than most calls take, so they are imported when first
# needed. Ctrl-C within an import can be swallowed, or leave a library half imported for good. So
# this imports in another thread, where Ctrl-C is never raised, ahead of the import statement.
@functools.cache
def import_safely(module: str) -> None:
    Job().run(lambda: importlib.import_module(module, __package__))

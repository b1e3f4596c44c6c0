# Runs long calls of the C++ code so that they show progress and can be interrupted.
#
# The call runs in a thread of its own, without the GIL. The caller's thread stays in Python, where
# Ctrl-C raises KeyboardInterrupt as usual, so no signal handler is needed. OpenMP's threads end
# with the thread that started them, which also leaves the process safe to fork.

import queue
import threading
import warnings
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, wait
from typing import Any, TypeVar

from . import _core
from ._progress import Bar

T = TypeVar("T")

POLL_SECONDS = 0.1
GRACE_SECONDS = 0.3  # How long interrupted work is given to end.


class Job:
    # One call. `control` carries its progress, its warnings and the wish to stop. Without a
    # description it shows no bar.
    def __init__(self, description: str | None = None) -> None:
        self.control = _core.Control()
        self._description = description
        # Figures to draw. None says that the call has ended.
        self._requests: queue.SimpleQueue[tuple[dict[str, Any], str, Future[bytes]] | None]
        self._requests = queue.SimpleQueue()

    # Has the caller's thread draw a figure, since matplotlib is not safe in several threads.
    def render(self, figure: dict[str, Any], image_format: str) -> bytes:
        image: Future[bytes] = Future()
        self._requests.put((figure, image_format, image))
        while not self.control.stopping:
            try:
                return image.result(POLL_SECONDS)
            except TimeoutError:
                continue
        raise CancelledError

    # Returns what `work` does. An interruption waits until all sweeps are stored. Work that is
    # busy with anything else is left to end by itself, at its next look at `control`.
    def run(self, work: Callable[[], T]) -> T:
        outcome: Future[T] = Future()

        def attempt() -> None:
            try:
                outcome.set_result(work())
            except BaseException as error:
                outcome.set_exception(error)
            self._requests.put(None)

        thread = threading.Thread(target=attempt, name="ising_holes")
        try:
            thread.start()
            self._serve()
        except BaseException as interruption:
            self.control.stopping = True
            while wait([outcome], GRACE_SECONDS).not_done and self.control.unsaved:
                continue
            self._warn()
            if outcome.done() and isinstance(failure := outcome.exception(), OSError):
                raise failure from interruption
            raise
        thread.join()
        self._warn()
        return outcome.result()

    def _serve(self) -> None:
        with Bar(self._description) as bar:
            while True:
                try:
                    request = self._requests.get(timeout=POLL_SECONDS)
                except queue.Empty:
                    bar.show(self.control.fraction)
                    continue
                if request is None:
                    return
                figure, image_format, image = request
                try:
                    from ._figures import render  # Importing matplotlib takes half a second.

                    image.set_result(render(figure, image_format))
                except Exception as error:
                    image.set_exception(error)

    def _warn(self) -> None:
        for text in self.control.take_warnings():
            warnings.warn(text, stacklevel=4)

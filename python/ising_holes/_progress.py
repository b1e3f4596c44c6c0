# The progress bar of long calls.

import sys
import threading
import time
import warnings
from typing import Any, Self

DELAY_SECONDS = 0.5  # A call that ends sooner shows no bar.
REFRESH_SECONDS = 0.1
LAYOUT = "{desc}: {percentage:3.0f}%|{bar}| {elapsed} gone, {remaining} left"


# Is there a terminal or a notebook, rather than the log of a batch job?
def is_watched() -> bool:
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    try:
        return hasattr(shell, "kernel") or sys.stderr.isatty()
    except (AttributeError, ValueError):  # There is no standard error, or it is closed.
        return False


class Bar:
    # A tqdm bar that is made only when needed, so that short calls pay nothing for it. Without a
    # description it shows nothing. All of tqdm runs in a thread of its own: Ctrl-C is raised in the
    # main thread alone, and tqdm would swallow it there or be left half imported.
    def __init__(self, description: str | None) -> None:
        self._description = description
        self._start = time.monotonic()
        self._fraction = 0.0
        self._running = threading.Lock()  # It is held until the call ends.
        self._thread: threading.Thread | None = None

    def show(self, fraction: float) -> None:
        self._fraction = min(fraction, 1.0)
        due = self._thread is None and time.monotonic() - self._start > DELAY_SECONDS
        if due and self._description and is_watched():
            self._thread = threading.Thread(target=self._draw, name="ising_holes bar", daemon=True)
            self._thread.start()

    def _draw(self) -> None:
        with warnings.catch_warnings():
            # In a notebook without ipywidgets tqdm warns, and then draws the bar as text.
            warnings.filterwarnings("ignore", "IProgress not found")
            from tqdm.auto import tqdm
            from tqdm.std import TqdmDefaultWriteLock  # type: ignore[attr-defined]

        # tqdm's own class would leave a monitor thread behind, and its lock between processes would
        # fix the start method of multiprocessing. Its lock between threads is enough here.
        bar_class: Any = type("tqdm", (tqdm,), {"monitor_interval": 0})
        bar_class.set_lock(TqdmDefaultWriteLock.th_lock)
        with bar_class(
            desc=self._description,
            total=1.0,
            initial=self._fraction,
            bar_format=LAYOUT,
            leave=False,
            miniters=0,
        ) as bar:
            while not self._running.acquire(timeout=REFRESH_SECONDS):
                bar.update(max(0.0, self._fraction - bar.n))

    def __enter__(self) -> Self:
        self._running.acquire()
        return self

    def __exit__(self, *_: object) -> None:
        self._running.release()
        if self._thread is not None and self._thread.is_alive():
            self._thread.join()

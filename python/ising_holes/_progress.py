# The progress bar of long calls.

import time
import warnings
from typing import Any, Self

# A call that ends sooner shows no bar.
DELAY_SECONDS = 0.5
LAYOUT = "{desc}: {percentage:3.0f}%|{bar}| {elapsed} gone, {remaining} left"


class Bar:
    # A tqdm bar that is made only when needed, so that short calls pay nothing for it. Without a
    # description it shows nothing.
    def __init__(self, description: str | None) -> None:
        self._description = description
        self._start = time.monotonic()
        self._bar: Any = None

    def show(self, fraction: float) -> None:
        if self._bar is not None:
            self._bar.update(max(0.0, min(fraction, 1.0) - self._bar.n))
        elif self._description and time.monotonic() - self._start > DELAY_SECONDS:
            with warnings.catch_warnings():
                # In a notebook without ipywidgets tqdm warns, and then draws the bar as text.
                warnings.filterwarnings("ignore", "IProgress not found")
                from tqdm.auto import tqdm
            self._bar = tqdm(
                desc=self._description,
                total=1.0,
                initial=min(fraction, 1.0),
                bar_format=LAYOUT,
                leave=False,
                miniters=0,
            )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()

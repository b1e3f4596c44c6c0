# The `ising-holes` command: the program itself, with matplotlib for what gnuplot cannot draw.

import os
import signal
import sys

from . import _core
from ._background import Job


def main() -> int:
    # Ctrl-C is the program's to handle, unless it was ignored from the start.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    words = [os.fsencode(word) for word in ["ising-holes", *sys.argv[1:]]]
    job = Job()
    return job.run(lambda: _core.run_program(words, job.render, job.control))


if __name__ == "__main__":
    sys.exit(main())

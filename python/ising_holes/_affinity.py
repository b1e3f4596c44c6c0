# Under OMP_PROC_BIND or OMP_PLACES, OpenMP binds the thread that loads it, or that first calls it,
# to one core. If that is a thread of the user's, every thread and process that it starts later
# inherits the one core, so it is given its cores back.

import contextlib
import os
from collections.abc import Iterator


@contextlib.contextmanager
def kept_affinity() -> Iterator[None]:
    cores = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None
    try:
        yield
    finally:
        if cores is not None and os.sched_getaffinity(0) != cores:
            os.sched_setaffinity(0, cores)

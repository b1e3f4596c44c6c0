"""scikit-build-core's build backend, with a source distribution of tracked files only.

By itself it would pack every file that is not ignored, such as a user's notes and results.
"""

import os
import re
import subprocess
from typing import Any

from scikit_build_core import build
from scikit_build_core.build import *  # noqa: F403


def build_sdist(sdist_directory: str, config_settings: dict[str, Any] | None = None) -> str:
    settings = dict(config_settings or {})
    if os.path.exists(".git"):  # An unpacked source distribution has nothing else to leave out.
        listing = subprocess.check_output(["git", "ls-files", "--others", "--directory", "-z"])
        paths = filter(None, os.fsdecode(listing).split("\0"))
        settings["sdist.exclude"] = ["/" + re.sub(r"[][*?\\ ]", r"\\\g<0>", p) for p in paths]
    return build.build_sdist(sdist_directory, settings)

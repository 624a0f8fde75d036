"""The `vrptw` command, with environment variables that a test can change while it runs.

Starting the dashboard and loading its scripts takes several seconds. So the tests share one
server, and each test gives it an empty data folder. A line of JSON on standard input sets the
variables, and a file in the new folder then confirms the change.
"""

import json
import os
import runpy
import sys
import threading
import time

from vrptw_core import jobs
from vrptw_core.solvers.search import budget
from vrptw_core.store import data_folder


def follow_standard_input():
    for line in sys.stdin:
        jobs.stop_all()
        os.environ.update(json.loads(line))
        time.tzset()
        (data_folder() / "in-use").touch()


if __name__ == "__main__":
    budget.MIN_SECONDS = 0.4  # most of these days have a handful of orders
    threading.Thread(target=follow_standard_input, daemon=True).start()
    runpy.run_module("vrptw_core.cli", run_name="__main__")

"""Studies on a Dask cluster of this machine's own processes, some of which die."""

import os
import subprocess
import sys
from contextlib import contextmanager

import pytest
from distributed import Client

from tests.cases import line
from tests.servers import free_port
from vrptw_core.examples import example
from vrptw_core.examples.planes import plane
from vrptw_core.studies import answers, cluster, lab, what_if
from vrptw_core.studies.decisions.windows import windows_study
from vrptw_core.studies.experiment import Day
from vrptw_core.studies.runner import StudyOptions

DEMANDS = {"demand": [0.5, 0.6, 0.7, 0.8, 0.9, 1.1]}


@contextmanager
def dask_cluster(folder, workers):
    """Its address and its workers."""
    address = f"tcp://127.0.0.1:{(port := free_port())}"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    commands = [["scheduler", "--port", str(port), *local]]
    commands += [["worker", address, "--nthreads", "1", "--no-nanny", *local]] * workers
    environment = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(folder)}
    processes = [
        subprocess.Popen(
            [sys.executable, "-m", "dask", *c], env=environment, stderr=subprocess.DEVNULL
        )
        for c in commands
    ]
    try:
        with Client(address, timeout=60, set_as_default=False) as client:
            client.wait_for_workers(workers, timeout=60)
        yield address, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def killing(worker, address):
    def kill_midway(_, study):
        if len(study.planned) == 3:
            worker.kill()

    return StudyOptions(seconds=0.2, scheduler=address, on_progress=kill_midway)


@pytest.mark.slow
def test_a_study_survives_losing_one_worker_and_keeps_its_runs_when_the_last_dies(
    tmp_path, monkeypatch
):
    days = [Day(example("tenerife"))]
    with dask_cluster(tmp_path, 2) as (address, (first, last)):
        study = what_if.sensitivity(days, killing(first, address), DEMANDS)
        assert first.wait(10) != 0
        assert [plan.status for _, plan in study.planned] == ["feasible"] * 7
        assert not answers.problems(study)

        options = StudyOptions(seconds=None, iterations=100, scheduler=address)
        assert lab.side_by_side([(plane("random", 20), None)], [("savings", {})], options).planned
        tight = line({"a": {"x": 10, "windows": [(0, 10)]}, "b": {"x": -10, "windows": [(0, 10)]}})
        assert len(windows_study([Day(tight)], options).details.windows) == 2

        monkeypatch.setattr(cluster, "SILENCE_SECONDS", 2)
        study = what_if.sensitivity(days, killing(last, address), DEMANDS)
        assert 3 <= len(study.planned) < 7
        assert answers.problems(study) == [
            f"The Dask scheduler {address} has lost its last worker. The finished runs are kept."
        ]

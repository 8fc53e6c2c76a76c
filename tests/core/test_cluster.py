"""A real Dask cluster of two worker processes on loopback."""

import os
import time

import joblib
import numpy as np
import pytest
from distributed import Client, LocalCluster, WorkerPlugin, get_task_stream
from same_everywhere import all_results, assert_identical
from sklearn.linear_model import Lasso

import coda_nb as cn
from coda_nb.core._parallel import run_tasks


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1, "silence_logs": 50}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        yield client


def test_results_are_those_of_one_process(client):
    with joblib.parallel_config(backend="dask"), get_task_stream(client) as stream:
        spread = all_results(estimator=Lasso(0.05))
    assert len({task["worker"] for task in stream.data}) == 2
    assert_identical(spread, all_results(n_jobs=1, estimator=Lasso(0.05)))


def test_the_data_are_sent_once(client):
    pickled = []

    class Data:
        def __reduce__(self):
            pickled.append(1)
            return np.arange, (1000,)

    found = []
    with joblib.parallel_config(backend="dask"):
        run_tasks(np.take, Data(), range(300), found.append)
    assert found == list(range(300))
    assert len(pickled) <= 3  # Dask may pickle once more to name or to weigh it; never for each task


def test_a_worker_that_dies_half_way(client, tmp_path):
    class DieOnce(WorkerPlugin):
        """The worker that made the shared data kills itself after a few tasks, and takes its copy along."""

        def __init__(self, mark):
            self.mark, self.holds_data, self.done = mark, False, 0

        def transition(self, key, start, finish, **_):
            if (start, finish) == ("executing", "memory"):
                self.holds_data |= str(key).startswith("result")
                self.done += self.holds_data
            if self.done > 3 and not os.path.exists(self.mark):
                os.mkdir(self.mark)
                os._exit(1)

    study = cn.simulate.marker_study(n_samples=200, random_state=0)
    X, y = study.parts, study.metadata["outcome"]
    client.register_plugin(DieOnce(str(tmp_path / "died")), name="die")
    try:
        with joblib.parallel_config(backend="dask"):
            spread = cn.find_markers(X, y, n_components=2, random_state=0)
    finally:
        client.wait_for_workers(2, timeout=120)
        client.unregister_worker_plugin("die")
    serial = cn.find_markers(X, y, n_components=2, random_state=0, n_jobs=1)
    assert (tmp_path / "died").exists()
    assert spread.ranking.equals(serial.ranking) and spread.cutoff == serial.cutoff


def test_arrays_arrive_aligned_on_every_worker(client):
    """NumPy sums an unaligned array in another order, which changes the last digits."""

    def inspect(shared, task):
        time.sleep(0.05)
        return os.getpid(), shared[1].flags.aligned

    found = []
    with joblib.parallel_config(backend="dask"):
        for padding in range(8):
            run_tasks(inspect, ("x" * padding, np.ones(30_000)), range(12), found.append)
    workers, aligned = zip(*found, strict=True)
    assert len(set(workers)) == 2 and all(aligned)

import os

import pytest

from planner.solver.control.cores import cores
from planner.solver.control.run import Settings
from planner.solver.solving import solve_with
from tests.projects import sample


def version_1(group, quota):
    return {f"{group}/cpu.cfs_quota_us": quota, f"{group}/cpu.cfs_period_us": "100000"}


@pytest.mark.parametrize(
    ("membership", "files", "expected"),
    [
        (None, {}, 8),
        ("0::/", {"cpu.max": "max 100000"}, 8),
        ("0::/", {"cpu.max": "200000 100000"}, 2),
        ("0::/", {"cpu.max": "250000 100000"}, 3),
        ("0::/", {"cpu.max": "10000 100000"}, 1),
        ("0::/", {"cpu.max": "6400000 100000"}, 8),
        ("0::/", {"cpu.max": "nonsense"}, 8),
        ("0::/plant/job", {"plant/cpu.max": "300000 100000", "plant/job/cpu.max": "500000 100000"}, 3),
        ("3:cpuset:/\n2:cpu,cpuacct:/job", version_1("cpu,cpuacct/job", "400000"), 4),
        ("2:cpu,cpuacct:/only/on/the/host", version_1("cpu", "200000"), 2),
        ("2:cpu:/", version_1("cpu", "-1"), 8),
    ],
)
def test_cores_are_those_of_the_affinity_within_the_quota(membership, files, expected, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(8)), raising=False)
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | ({"proc/self/cgroup": membership} if membership else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    assert cores(tmp_path) == expected


@pytest.mark.parametrize("method", ["exact", "integer"])
@pytest.mark.parametrize("workers", [1, 2])
def test_cp_sat_gets_no_more_threads_than_there_are_cores(method, workers, cp_sat_calls):
    assert solve_with(sample("resources-8"), Settings(60, method=method, workers=workers)).objective == 690
    assert {parameters.num_workers for parameters, _ in cp_sat_calls} == {workers}

"""A bad value for workers, variation, drift or the sequence gets one message that names its place."""

import json

import pytest

from planner.files.project_file import parse_project
from planner.model.errors import InputError

CASES = [
    ("line", {"variation": -1}, "line I.*variation.*negative"),
    ("line", {"variation": "high"}, 'line I, "variation": expected a number'),
    ("line", {"variation": 1001}, "line I.*variation.*1,000 %"),
    ("line", {"variation": "NaN"}, "line I.*variation"),
    ("line", {"drift": None}, 'line I, "drift": expected a number'),
    ("line", {"drift": 0.00001}, "line I.*drift.*four decimal"),
    ("line", {"drift": 1001}, "line I.*drift.*1,000 %"),
    ("line", {"sequence": "AB"}, 'line I, "sequence": expected a list'),
    ("line", {"sequence": ["A", 2]}, 'line I, "sequence": expected text'),
    ("line", {"sequence": ["A", "C"]}, 'line I: "sequence" names C'),
    ("line", {"sequence": ["A"] * 5001}, "line I.*sequence is 5001.*5,000"),
    ("task", {"variation": -1}, "task 1.*variation.*negative"),
    ("task", {"variation": 1001}, "task 1.*variation.*1,000 %"),
    ("task", {"variation": {"A": 5}}, 'task 1, "variation": expected a number'),
    ("task", {"variaton": 5}, 'task 1.*did you mean "variation"'),
    ("task", {"worker_paces": {"W9": 80}}, "task 1.*W9"),
    ("task", {"worker_paces": {"W1": -80}}, "task 1.*W1.*negative"),
    ("task", {"worker_paces": {"W1": "fast"}}, 'task 1, "worker_paces", "W1": expected a number'),
    ("task", {"worker_times": {"W9": 4}}, "task 1.*W9"),
    ("task", {"worker_times": {"W1": -4}}, "task 1.*W1.*negative"),
    ("task", {"worker_times": {"W1": {"C": 4}}}, "task 1.*C"),
    ("task", {"worker_times": {"W1": {"A": "slow"}}}, 'task 1, "worker_times", "W1"'),
    ("worker", {"id": " "}, "worker has an empty id"),
    ("worker", {"id": "W2"}, "worker W2 is listed 2 times"),
    ("worker", {"pace": -5}, "worker W1.*pace.*negative"),
    ("worker", {"absent": "yes"}, 'worker W1, "absent": expected true or false'),
    ("worker", {"held_at": {"line": "IX", "position": 1}}, "worker W1.*IX"),
    ("worker", {"held_at": {"line": "I", "position": 0}}, "worker W1.*position"),
    ("worker", {"held_at": {"line": "I"}}, 'worker W1.*"position" is missing'),
    ("project", {"workers": ["W1"]}, "worker number 1: expected an object"),
]


@pytest.mark.parametrize(("where", "keys", "message"), CASES, ids=[case[2] for case in CASES])
def test_it_is_named(where, keys, message):
    task, worker = {"id": "1", "time": 5}, {"id": "W1"}
    line = {"id": "I", "models": [{"id": "A"}, {"id": "B"}], "tasks": [task]}
    project = {"format": "line-planner/1", "layout": "straight", "lines": [line], "workers": [worker, {"id": "W2"}]}
    {"task": task, "worker": worker, "line": line, "project": project}[where].update(keys)
    with pytest.raises(InputError, match=message) as caught:
        parse_project(json.dumps(project))
    assert "\n" not in str(caught.value)

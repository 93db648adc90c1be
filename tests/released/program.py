"""A program written against release bc3a33c, with every name and argument that it documented. Never change it."""

import json
import sys
import threading
import warnings
from pathlib import Path

import planner
from planner import InputError, check, load, save, solve

saved, scratch = map(Path, sys.argv[1:])
facts = {"version": planner.__version__.count(".")}

project = load(path=saved / "u-lines.json")
heard = []
result = solve(
    project=project,
    time_limit=120.0,
    seed=1,
    method="exact",
    parameters=None,
    effort=None,
    stop=threading.Event(),
    on_progress=heard.append,
)
answer = result.to_dict()
facts["keys"] = sorted(answer.keys() - {"moves"}), sorted(answer["balance"]["assignments"][0])
facts["answer"] = [answer[key] for key in ("status", "objective", "lower_bound", "stations", "efficiency")]
facts["heard"] = heard[-1].to_dict()["objective"]
facts["by position"] = solve(project, 120.0, 0, "exact").to_dict()["objective"]
facts["parameters"] = solve(project, method="puh", parameters={"randomness": 0.2}, effort=50).to_dict()["stations"] < 12

save(project=project, path=scratch / "copy.json")
facts["copy"] = load(str(scratch / "copy.json")) == project
facts["valid"] = check(project=project)
facts["violations"] = [
    [own.rule, [list(key) for key in own.tasks], list(own.stations), own.amount, bool(own.message)]
    for own in check(load(saved / "overloaded.json"))
]
with warnings.catch_warnings():
    warnings.simplefilter("ignore")
    save(load(saved / "tasks.csv"), scratch / "table.json")
facts["table"] = [task["time"] for task in json.loads((scratch / "table.json").read_bytes())["lines"][0]["tasks"]]
try:
    load(scratch / "missing.json")
except InputError as error:
    facts["error"] = "missing.json" in str(error)
print(json.dumps(facts))

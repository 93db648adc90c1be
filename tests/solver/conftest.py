import pytest
from ortools.sat.python.cp_model import CpSolver


@pytest.fixture
def cp_sat_calls(monkeypatch):
    """The parameters and the model of each call."""
    calls, solve = [], CpSolver.solve

    def recording(solver, model, listener):
        calls.append((solver.parameters, model))
        return solve(solver, model, listener)

    monkeypatch.setattr(CpSolver, "solve", recording)
    return calls

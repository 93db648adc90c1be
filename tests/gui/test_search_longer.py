import pytest

from planner.gui.balancer import LONGER
from planner.gui.views.changes_view import APPLY
from planner.model.project import replace
from planner.solver import auto
from tests.solver.test_nearest import SLIGHT_OVERRUN, THREE, THREE_OPERATORS, WORSE_OVERRUN


@pytest.fixture
def searches(monkeypatch):
    """The settings of each search. The first comes near, and later ones find a valid balance without a proof."""
    seen, real = [], auto.solve

    def search(run):
        if run.project.task_count != THREE.task_count:
            real(run)  # The start page draws its samples.
            return
        seen.append(run.settings)
        run.progress["turns"] = len(seen)
        run.offer(SLIGHT_OVERRUN if len(seen) == 1 else THREE_OPERATORS)

    monkeypatch.setattr(auto, "solve", search)
    return seen


def test_a_draft_shows_the_nearest_balance_and_searches_on_from_it(user, searches):
    user.search_for(seconds=5)
    user.start_from(THREE)
    assert user.headline == "No valid balance was found"
    assert "overruns" in user.problems
    assert user.gantt.chart is not None
    user.remedy(LONGER)
    user.settle()
    assert user.headline.startswith("3 operators, not proved")
    assert searches[1].start.assignments == SLIGHT_OVERRUN.assignments
    user.click(user.window.summary.longer)
    user.settle()
    assert "The longer search found nothing better" in user.window.status.currentMessage()
    assert [(own.time_limit, own.seed, own.progress.get("turns")) for own in searches] == [
        (5, 0, None),
        (10, 1, 1),
        (20, 2, 2),
    ]


def test_a_proved_balance_offers_no_longer_search(user):
    user.start_from(THREE)
    assert user.document.is_proved
    assert not user.window.summary.longer.isVisible()
    assert not user.window.toolbar.longer.isEnabled()


def test_the_nearest_proposal_is_previewed_but_cannot_be_applied(user, searches):
    proposer, changes = user.window.workspace.proposer, user.window.results.changes
    user.start_from(replace(THREE, balance=WORSE_OVERRUN))
    proposer.afresh()
    user.settle()
    assert "NOT VALID" in changes.caption.text()
    assert changes.order is not None
    assert APPLY not in changes.buttons.buttons
    proposer.apply()
    assert user.document.project.balance.assignments == WORSE_OVERRUN.assignments
    user.remedy(LONGER, changes.buttons)
    user.settle()
    user.remedy(APPLY, changes.buttons)
    assert user.document.evaluation.valid


def test_the_time_limit_is_automatic_until_one_is_given(user, searches):
    user.balancer.set_time_limit(None)
    user.start_from(THREE)
    assert (searches[0].time_limit, searches[0].waits_for_kernels) == (3, True)
    user.balancer.set_time_limit(0.5)
    user.balancer.balance()
    user.settle()
    assert (searches[1].time_limit, searches[1].waits_for_kernels) == (0.5, False)

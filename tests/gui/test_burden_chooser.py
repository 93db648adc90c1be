import pytest

from planner.model.project import TaskKey, replace
from tests.projects import sample
from tests.reports.manned import sewing


def test_the_load_view_offers_burdens_only_to_a_project_that_has_them(user):
    page, sewn = user.window.results.loads, sewing(limit=12)
    user.start_from(replace(sewn.project, balance=sewn.balance))
    user.window.go_to(page)
    assert page.view.chart.where(TaskKey("I", "c")).top() == pytest.approx(-54 / 60)
    user.choose(page.burden, "strain")
    assert page.view.chart.where(TaskKey("I", "c")).top() == pytest.approx(-9 / 12)

    user.start_from(sample("tractor-cabin-paper"))
    user.window.go_to(page)
    assert not page.burden.isVisible()
    assert page.view.chart.where(user.document.evaluation.stations[0].jobs[0].key).height() > 0

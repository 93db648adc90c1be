from planner.solver.compiling import cache


def test_the_status_bar_says_what_the_cache_says_until_it_is_ready(user, monkeypatch):
    status, tries = user.window.status, []
    monkeypatch.setattr(user.window.workspace.balancer, "try_again", lambda: tries.append(1))
    for notice in ("", "Being compiled.", "It failed: " + "a long cause " * 50, ""):
        monkeypatch.setattr(cache, "notice", lambda notice=notice: notice)
        status.watch_compiling()
        assert status._compiling.isHidden() == (not notice)
        assert status._compiling.text()[:10] == notice[:10]
        assert status._compiling.sizeHint().width() < 700
    status._poll.stop()
    assert tries == [1]

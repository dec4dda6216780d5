import os

import pytest

from piledriving.reports.background import Background


@pytest.fixture
def background():
    background = Background()
    background.enabled = True
    return background


def test_work_stays_in_this_process_unless_enabled():
    assert Background().run(os.getpid) == os.getpid()


def test_one_child_does_all_the_work_and_outlives_an_error(background):
    child = background.run(os.getpid)
    assert child != os.getpid()
    with pytest.raises(RuntimeError, match="invalid literal"):
        background.run(int, "pile")
    assert background.run(os.getpid) == child


def test_a_child_that_dies_is_replaced(background):
    with pytest.raises(RuntimeError, match="was stopped"):
        background.run(os._exit, 1)
    assert background.run(int, "7") == 7


def test_side_by_side_work_runs_in_several_children_that_then_end():
    background = Background()
    with background.side_by_side(2):
        children = {background.run(os.getpid) for _ in range(4)}
    assert len(children - {os.getpid()}) == 2
    assert background.run(os.getpid) == os.getpid()

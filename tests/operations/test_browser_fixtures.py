"""The guards that every browser test relies on can fail."""

import pytest


def test_axe_reports_a_serious_problem(page, axe):
    page.goto("/health/")
    page.evaluate("document.body.append(document.createElement('input'))")
    with pytest.raises(AssertionError, match="label"):
        axe(page)

"""Tokens expire, and what deactivating ends stays ended."""

from datetime import timedelta

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from piledriving.models import ApiToken, User
from piledriving.services import accounts
from piledriving.services.tokens import create_token
from tests.review.cast import signed_in


def call(secret):
    return Client().get("/api/v1/me", headers={"Authorization": f"Bearer {secret}"})


def in_days(days):
    return timezone.localdate() + timedelta(days=days)


def test_a_token_works_through_its_last_day_and_then_says_why_not(inspector):
    client = signed_in(inspector)
    secret = client.post(reverse("api-tokens"), {"name": "GIS", "days": 90}).context["secret"]
    assert ApiToken.objects.get().expires_on == in_days(90)
    assert "GIS" not in client.get(reverse("account")).text

    ApiToken.objects.update(expires_on=in_days(0))
    assert call(secret).status_code == 200
    assert "“GIS” works until" in client.get(reverse("account")).text

    ApiToken.objects.update(expires_on=in_days(-1))
    refusal = call(secret)
    assert refusal.status_code == 401
    assert f"expired after {in_days(-1):%m/%d/%Y}" in refusal.json()["detail"]


@pytest.mark.parametrize("deactivated_by", ["this release", "the first release"])
@pytest.mark.parametrize("reactivated_on", ["the page", "the command line"])
def test_reactivating_revives_nothing(inspector, admin_user, deactivated_by, reactivated_on):
    session, link = signed_in(inspector), accounts.password_path(inspector)
    secret = create_token(actor=inspector, name="GIS")
    assert Client().get(link, follow=True).context["validlink"]

    if deactivated_by == "this release":
        accounts.set_active(user=admin_user, person=inspector, active=False)
    else:
        User.objects.filter(pk=inspector.pk).update(is_active=False)
    if reactivated_on == "the page":
        accounts.set_active(user=admin_user, person=inspector, active=True)
    else:
        inspector = accounts.restore_administrator(username="inspector")

    assert session.get(reverse("account")).status_code == 302
    assert call(secret).status_code == 401
    assert not Client().get(link, follow=True).context["validlink"]
    assert Client().get(accounts.password_path(inspector), follow=True).context["validlink"]
    assert signed_in(inspector).get(reverse("account")).status_code == 200

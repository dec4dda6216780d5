from django.test import Client

from piledriving.services.tokens import create_token

ROOT = "/api/v1"


class Caller:
    """Calls the API as a program does: with a token, no cookies and no CSRF token."""

    def __init__(self, user, can_write=True):
        self.secret = create_token(actor=user, name="Tests", can_write=can_write)
        headers = {"Authorization": f"Bearer {self.secret}"}
        self.client = Client(enforce_csrf_checks=True, headers=headers)

    def __call__(self, method, path, body=None):
        send = getattr(self.client, method.lower())
        address = path if path.startswith("http") else ROOT + path
        return send(address) if body is None else send(address, body, "application/json")

    def get(self, path):
        response = self("GET", path)
        assert response.status_code == 200, response.content
        return response.json()

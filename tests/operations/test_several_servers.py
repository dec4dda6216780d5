"""The container's own command and production settings, twice over on one PostgreSQL."""

import json
import re
import shutil
from dataclasses import replace

from django.urls import reverse

from tests.operations import scenes
from tests.operations.crew import Logger, submit
from tests.operations.installation import ROOT, Visitor
from tests.people import PASSWORD

SITE = "https://piles.example.org"
FROM_PROXY = {"Host": "piles.example.org", "X-Forwarded-Proto": "https", "Origin": SITE}


def container_command():
    [command] = re.findall(r"^CMD (.*)", (ROOT / "Dockerfile").read_text(), re.MULTILINE)
    return [*json.loads(command), "--host", "127.0.0.1"]


def test_two_servers_serve_the_same_people(postgres, new_installation, tmp_path):
    one = new_installation(settings={"PILEDRIVING_URL": SITE})
    two = replace(one, data=tmp_path / "two")
    signed, unsigned = one.call(scenes.make_job, foundations=2, signed=1)["foundations"]

    with one.serve(*container_command()) as first:
        shutil.copytree(one.data / "keys", two.data / "keys")
        with two.serve(*container_command()) as second:
            assert Visitor(first).get("/").headers["Location"] == f"{SITE}/"

            engineer = Logger(
                first, session=None, foundation=unsigned, number=1, headers=FROM_PROXY
            )
            reply = engineer.post("/sign-in/", {"username": "engineer", "password": PASSWORD})
            assert reply.status == 302
            assert all("Secure" in cookie for cookie in reply.headers.get_all("Set-Cookie"))
            assert "max-age" in reply.headers["Strict-Transport-Security"]

            for engineer.server in (second, first, second):
                engineer.log_row()
            engineer.server, engineer.confirmed = first, 2
            assert engineer.send_next_row(blows="21").status == 409

            submit(engineer, signed)
            [code] = one.call(scenes.document_codes)
            sealed = engineer.get(reverse("document", args=[code])).body
            assert sealed.startswith(b"%PDF")

            first.kill()
            engineer.server = second
            assert engineer.get(reverse("document", args=[code])).body == sealed
            assert f"GET '/documents/{code}.pdf' 200" in second.output

    def files(installation):
        found = [path for path in installation.data.rglob("*") if path.is_file()]
        return {str(path.relative_to(installation.data)): path.read_bytes() for path in found}

    assert files(one) == files(two)
    assert set(files(one)) == {"keys/seal.pem", "keys/secret-key"}

"""The package works away from the checkout, however it was installed."""

import re
import shutil
import subprocess
import sys

import pytest

from tests.operations.installation import ROOT, Installation, Visitor

pytestmark = pytest.mark.install

SOURCES = ("piledriving", "templates", "static", "fixtures")
FILES = ("pyproject.toml", "requirements.txt", "README.md", "LICENSE", "THIRD-PARTY.md")


def run(*command, cwd):
    result = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


def wheel(source):
    run(sys.executable, "-m", "build", cwd=source)  # The wheel is built from the source archive.
    [built] = source.glob("dist/*.whl")
    return built


def git_url(source):
    author = ("-c", "user.name=Test", "-c", "user.email=test@example.org")
    for arguments in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Test"]):
        run("git", *author, *arguments, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.fixture(scope="module")
def venv(tmp_path_factory):
    """A clean environment. Each way of installing uses it in turn, so dependencies come once."""
    folder = tmp_path_factory.mktemp("venv")
    run(sys.executable, "-m", "venv", folder, cwd=folder)
    yield folder
    shutil.rmtree(folder)


@pytest.fixture(params=[wheel, git_url])
def installed(request, venv, tmp_path):
    source = tmp_path / "source"
    for name in SOURCES:
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in (*FILES, ".gitignore"):
        shutil.copy(ROOT / name, source)
    run(venv / "bin/pip", "install", "--no-compile", request.param(source), cwd=tmp_path)
    shutil.rmtree(source)
    yield Installation(tmp_path / "data", command=(venv / "bin/piledriving",), cwd=tmp_path)
    run(venv / "bin/pip", "uninstall", "--yes", "piledriving", cwd=tmp_path)


def test_it_serves_the_demo_with_its_styles_and_prints(installed, tmp_path):
    shutil.copy(ROOT / "fixtures/examples/iowa-steel-diesel.json", tmp_path / "record.json")
    installed.run("check", "record.json")
    installed.run("pdf", "record.json", "-o", "report.pdf")
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")
    assert not installed.data.exists()

    with installed.serve("serve", "--demo") as server:
        visitor = Visitor(server)
        password = re.search(r"Password: (\S+)", server.output)[1]
        visitor.post("/sign-in/", {"username": "inspector", "password": password})
        page = visitor.get("/foundations/1/")
        assert page.status == 200
        files = re.findall(r'"(/static/[^"]+)"', page.text)
        assert "/static/site.css" in files
        assert {name: visitor.get(name).status for name in files} == dict.fromkeys(files, 200)
        assert visitor.get("/foundations/1/report.pdf").body.startswith(b"%PDF")

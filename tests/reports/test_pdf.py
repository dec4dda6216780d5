"""WeasyPrint may load only the package's own files."""

import threading
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from piledriving.paths import STATIC
from piledriving.reports.pdf import html_to_pdf, package_file
from tests.reports.reading import opened, text


@pytest.fixture
def server():
    """One of our own on the loopback address, which notes what it is asked for."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            listener.asked.append(self.path)
            self.send_error(404)

    listener = HTTPServer(("127.0.0.1", 0), Handler)
    listener.asked, listener.url = [], f"http://127.0.0.1:{listener.server_port}"
    threading.Thread(target=listener.serve_forever, args=(0.01,)).start()
    yield listener
    listener.shutdown()
    listener.server_close()


def test_nothing_is_fetched_over_the_network(server):
    url = server.url
    report = html_to_pdf(
        f'<link rel="stylesheet" href="{url}/a.css"><link rel="attachment" href="{url}/b">'
        f'<style>@import "{url}/c.css"; @font-face {{font-family: x; src: url({url}/d)}}</style>'
        f'<p style="font-family: x; background: url({url}/e)">Printed</p><img src="{url}/f">'
        f'<svg width="9" height="9"><image href="{url}/g"/><use href="{url}/h#i"/></svg>'
    )
    assert "Printed" in text(report)
    assert server.asked == []


def test_no_file_outside_the_package_is_read(tmp_path):
    outside = tmp_path / "outside.css"
    outside.write_text('p::after { content: "leaked" }')
    climbing = "../" * len(STATIC.parts) + str(outside).lstrip("/")
    encoded = f"{STATIC.as_uri()}/{climbing.replace('..', '%2e%2e')}"
    links = [
        f'<link rel="{rel}" href="{url}">'
        for url in (outside.as_uri(), climbing, encoded)
        for rel in ("stylesheet", "attachment")
    ]
    report = html_to_pdf(f"{''.join(links)}<p>Printed</p>")
    assert text(report) == "Printed"
    assert not opened(report).attachments
    with pytest.raises(ValueError, match="only the package's own files"):
        package_file(encoded)


def test_the_packages_own_files_load():
    assert "Sheet 1 of 1" in text(html_to_pdf('<link rel="stylesheet" href="reports/page.css">'))


def test_threads_each_get_their_own_document():
    with ThreadPoolExecutor(4) as pool:
        reports = pool.map(html_to_pdf, [f"<p>Report {number}</p>" for number in range(8)])
    assert [text(report) for report in reports] == [f"Report {number}" for number in range(8)]

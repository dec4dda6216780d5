import gzip

from piledriving.paths import STATIC

GZIP = {"Accept-Encoding": "gzip"}


def test_styles_are_compressed_and_then_not_sent_again(client, db):
    first = client.get("/static/site.css", headers=GZIP)
    assert gzip.decompress(first.getvalue()) == (STATIC / "site.css").read_bytes()

    again = client.get("/static/site.css", headers=GZIP | {"If-None-Match": first["ETag"]})
    assert again.status_code == 304


def test_part_of_a_file_is_sent_as_it_is(client, db):
    response = client.get("/static/site.css", headers=GZIP | {"Range": "bytes=0-999"})
    assert response.getvalue() == (STATIC / "site.css").read_bytes()[:1000]

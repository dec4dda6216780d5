"""What is kept of an uploaded file."""

import datetime as dt
import io

import pytest
from PIL import Image, ImageFile

from piledriving.record_file import RecordError
from piledriving.services.photographs.pictures import LARGEST_FILE, as_jpeg
from tests.photographs.camera import ON_ITS_SIDE, is_red_above_blue, picture


def saved(image, kind):
    content = io.BytesIO()
    image.save(content, kind)
    return content.getvalue()


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP"])
def test_it_is_shrunk_and_upright_with_its_time_and_nothing_else(kind):
    upload = picture((2000, 100), kind=kind, orientation=ON_ITS_SIDE, taken="2026:03:08 02:30:05")
    jpeg = as_jpeg(upload + b"<script>")
    assert (jpeg.width, jpeg.height) == (80, 1600)
    assert is_red_above_blue(jpeg.content)
    assert jpeg.taken == dt.datetime.fromisoformat("2026-03-08T02:30:05")
    assert b"Private" not in jpeg.content
    assert b"<script>" not in jpeg.content


@pytest.mark.parametrize(
    "taken", [None, "0000:00:00 00:00:00", "    :  :     :  :  ", "2026:05:24"]
)
def test_a_time_that_the_camera_did_not_know_is_not_guessed(taken):
    assert as_jpeg(picture(taken=taken)).taken is None


def test_what_is_transparent_prints_white():
    jpeg = as_jpeg(saved(Image.new("RGBA", (8, 8)), "PNG"))
    assert Image.open(io.BytesIO(jpeg.content)).getpixel((4, 4)) == (255, 255, 255)


@pytest.mark.parametrize(
    ("make", "why"),
    [
        (lambda: b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a JPEG, PNG or WebP"),
        (lambda: saved(Image.new("RGB", (8, 8)), "GIF"), "not a JPEG, PNG or WebP"),
        (lambda: picture((800, 600))[:2000], "damaged or cut short"),
        (lambda: picture().ljust(LARGEST_FILE + 1), "over the limit of 8 MB"),
        (lambda: saved(Image.new("1", (8000, 7000)), "PNG"), "over the limit of 52 megapixels"),
    ],
)
def test_a_refusal_names_its_cause(make, why, monkeypatch):
    monkeypatch.setattr(ImageFile, "LOAD_TRUNCATED_IMAGES", True)  # As WeasyPrint leaves it.
    with pytest.raises(RecordError, match=why):
        as_jpeg(make())

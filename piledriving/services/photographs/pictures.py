"""From an uploaded file to the small, upright JPEG that is stored."""

import datetime as dt
import io
from dataclasses import dataclass

from PIL import ExifTags, Image, ImageFile, ImageOps, UnidentifiedImageError

from piledriving.record_file import RecordError

LARGEST_FILE = 8 * 1024 * 1024
MOST_PIXELS = 52_000_000
LONGEST_SIDE = 1600
"""Pixels. static/field/photographs/shrink.js shrinks to the same."""
FORMATS = ("JPEG", "PNG", "WEBP")
JPEG_QUALITY = 85
EARLIEST_YEAR, LATEST_YEAR = 1900, 2200


@dataclass(frozen=True)
class Jpeg:
    content: bytes
    width: int
    height: int
    taken: dt.datetime | None
    """By the camera's clock, with no zone."""


def as_jpeg(upload: bytes) -> Jpeg:
    """Return the picture drawn afresh, so that nothing else in the file is kept.

    Raises RecordError for a file that is too large, damaged or not a picture.
    """
    if len(upload) > LARGEST_FILE:
        raise _refusal(f"The file is over the limit of {LARGEST_FILE // 2**20} MB.")
    too_many = _refusal(f"The picture is over the limit of {MOST_PIXELS // 10**6} megapixels.")
    ImageFile.LOAD_TRUNCATED_IMAGES = False  # Importing WeasyPrint turns it on for the process.
    try:
        with Image.open(io.BytesIO(upload), formats=FORMATS) as image:
            jpeg = _redrawn(image) if image.width * image.height <= MOST_PIXELS else None
    except Image.DecompressionBombError:
        raise too_many from None
    except UnidentifiedImageError:
        raise _refusal("That is not a JPEG, PNG or WebP picture.") from None
    except (OSError, ValueError, SyntaxError):
        raise _refusal("The picture is damaged or cut short.") from None
    if jpeg is None:
        raise too_many
    return jpeg


def _redrawn(image: Image.Image) -> Jpeg:
    taken = _time_taken(image)
    image.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    upright = ImageOps.exif_transpose(image).convert("RGBA")
    paper = Image.new("RGB", upright.size, "white")
    paper.paste(upright, mask=upright)
    content = io.BytesIO()
    paper.save(content, "JPEG", quality=JPEG_QUALITY, optimize=True)
    return Jpeg(content.getvalue(), paper.width, paper.height, taken)


def _time_taken(image: Image.Image) -> dt.datetime | None:
    text = image.getexif().get_ifd(ExifTags.IFD.Exif).get(ExifTags.Base.DateTimeOriginal)
    try:
        taken = dt.datetime.strptime(str(text)[:19], "%Y:%m:%d %H:%M:%S")  # noqa: DTZ007
    except ValueError:
        return None
    return taken if EARLIEST_YEAR <= taken.year <= LATEST_YEAR else None


def _refusal(why: str) -> RecordError:
    return RecordError([("picture", why)])

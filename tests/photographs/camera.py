"""Made-up pictures, as cameras write them."""

import base64
import io

from PIL import ExifTags, Image

from piledriving.services.photographs.saving import NewPhotograph, add_photograph
from tests.reports.reading import opened

RED, BLUE = (220, 30, 30), (30, 30, 220)
ON_ITS_SIDE = 6
"""The EXIF orientation of a phone held upright: the file's left edge is the top."""


def picture(size=(80, 60), *, kind="JPEG", orientation=1, taken=None, color=RED):
    """Return a file whose left half is `color` and whose right half is blue."""
    image = Image.new("RGB", size, BLUE)
    image.paste(color, (0, 0, size[0] // 2, size[1]))
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = orientation
    exif[ExifTags.Base.Artist] = "Private"
    if taken:
        exif[ExifTags.IFD.Exif] = {ExifTags.Base.DateTimeOriginal: taken}
    content = io.BytesIO()
    image.save(content, kind, exif=exif.tobytes())
    return content.getvalue()


def in_base64(content):
    return base64.b64encode(content).decode()


def photograph(pile, actor, upload=None, **details):
    return add_photograph(
        actor=actor, pile=pile, upload=upload or picture(), details=NewPhotograph(**details)
    )


def is_red_above_blue(content):
    image = Image.open(io.BytesIO(content))
    top, bottom = (image.getpixel((image.width // 2, y)) for y in (2, image.height - 3))
    return image.height > image.width and top[0] > 200 and bottom[2] > 200


def pictures_in(pdf):
    """Return the JPEG files that the sheets draw, in order."""
    found = []
    for page in opened(pdf).pages:
        drawn = (x[0] for x, operator in page.get_contents().operations if operator == b"Do")
        objects = (page["/Resources"]["/XObject"][name] for name in drawn)
        found += [each.get_data() for each in objects if each["/Subtype"] == "/Image"]
    return found

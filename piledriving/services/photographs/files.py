"""What a photograph is called as a file, in a download or the project's ZIP."""

from piledriving.models import Photograph
from piledriving.services.exports import file_stem


def file_name(photograph: Photograph) -> str:
    stem = file_stem("pile", photograph.pile.number, photograph.caption[:40])
    return f"{stem}-{photograph.uid.hex[-12:]}.jpg"


def description(photograph: Photograph) -> str:
    taken = f", taken {photograph.date} {photograph.time}" if photograph.date else ""
    return f"Photograph of pile {photograph.pile.number}{taken}. {photograph.caption}".strip()

"""The marks that an issued document carries: signatures and the QR code."""

from dataclasses import dataclass
from itertools import groupby

from django.utils.safestring import SafeString

from .forms.parts import day
from .issue import Issue, Signature, Signer
from .svg import BLUE, number, picture, stroke, tag

SIGNATURE_BOX = (130, 24)
QUIET_ZONE = 4
"""The blank border that a QR code needs, in modules."""


@dataclass(frozen=True)
class Signed:
    name: str
    date: str
    licence_number: str
    drawing: SafeString | None


def marks(issue: Issue | None) -> dict[str, object]:
    """For the templates. A draft has none."""
    if issue is None:
        return {}
    signed = {role.value: _signed(each) for role in Signer if (each := issue.signature(role))}
    return {
        **signed,
        "accounts": " ".join(_account(each) for each in issue.signatures if each.account),
        "reviews": [(each.office, each.initials, day(each.date)) for each in issue.reviews],
        "qr_code": qr_svg(issue.verification_url) if issue.verification_url else None,
    }


def _account(signature: Signature) -> str:
    caveat = "" if signature.licence_approved else " (license number typed at signing, unapproved)"
    return f"The {signature.role} signed from account {signature.account}{caveat}."


def _signed(signature: Signature) -> Signed:
    drawing = signature_svg(signature) if signature.drawing else None
    return Signed(signature.name, day(signature.date), signature.licence_number, drawing)


def signature_svg(signature: Signature) -> SafeString:
    """A drawn signature, scaled to fill its box."""
    width, height = SIGNATURE_BOX
    xs, ys = zip(*signature.points, strict=True)
    across, down = max(max(xs) - min(xs), 1), max(max(ys) - min(ys), 1)
    scale = min((width - 2) / across, (height - 2) / down)
    placed = f"translate(1 1) scale({scale:.8f}) translate({number(-min(xs))} {number(-min(ys))})"
    pen = stroke(
        signature.drawing,
        BLUE,
        max(0.9 / scale, 0.01),
        stroke_linecap="round",
        stroke_linejoin="round",
        transform=placed,
    )
    return picture(pen, width=width, height=height, label=f"Signature of {signature.name}")


def qr_svg(url: str) -> SafeString:
    import segno

    matrix = segno.make(url, error="m", micro=False).matrix
    bars = []
    for y, modules in enumerate(matrix, QUIET_ZONE):
        x = QUIET_ZONE
        for dark, run in groupby(modules):
            length = len(list(run))
            if dark:
                bars.append(f"M{x} {y}.5h{length}")
            x += length
    side = len(matrix) + 2 * QUIET_ZONE
    paper = tag("rect", width=side, height=side, fill="#fff")
    return picture(paper, stroke("".join(bars), "#000"), width=side, height=side, label=url)

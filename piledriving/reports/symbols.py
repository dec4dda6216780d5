"""The marks on a sketch, each centered on the origin. The sketch and its editor share them."""

from django.utils.safestring import SafeString

from ..engineering.equipment import Material
from .svg import BLUE, FAINT, INK, MUTED, TONES, stroke, tag

_RESULTS = {
    "pass": "M-3.5 0l2.5 3l4.5 -6",
    "fail": "M-3 -3l6 6m0 -6l-6 6",
    "unconfirmed": "M-2.4 -2a2.4 2.4 0 1 1 3.6 2q-1.2 0.6 -1.2 1.7M0 3v1.8",
}


def section(material: Material, colour: str = INK, transform: str | None = None) -> SafeString:
    if material is Material.STEEL_H:
        return stroke("M-7 -8v16M7 -8v16M-7 0h14", colour, 2.5, transform=transform)
    if material is Material.CONCRETE:
        return stroke("M-7 -7h14v14h-14Z", colour, 2, transform=transform)
    fill = FAINT if material is Material.TIMBER else "none"
    return tag("circle", r=8, fill=fill, stroke=colour, stroke_width=2)


def ring(radius: float = 14) -> SafeString:
    """Around a logged pile."""
    return tag("circle", r=radius, fill="none", stroke=INK, stroke_dasharray="3 2")


def box(half: float = 16) -> SafeString:
    """Around the pile that a report is about."""
    return stroke(f"M{-half} {-half}H{half}V{half}H{-half}Z", INK, 1.5)


def result(tone: str, transform: str | None = None) -> SafeString:
    """A check, a cross, a question mark, or an empty circle for a pile with no bearing yet."""
    if tone == "pending":
        return tag("circle", r=5, fill="none", stroke=MUTED, stroke_width=2)
    badge = tag("circle", r=7, fill=TONES[tone])
    return tag("g", badge, stroke(_RESULTS[tone], "#fff", 1.8), transform=transform)


def arrow(transform: str | None = None, start: float = 11, end: float = 30) -> SafeString:
    """A batter. It points up the page until it is turned."""
    path = f"M0 {-start}V{6 - end}M0 {-end}l3 6h-6Z"
    return tag("path", d=path, fill=INK, stroke=INK, stroke_width=1.2, transform=transform)


def needle(transform: str | None = None) -> SafeString:
    """North."""
    return tag("path", d="M0 -14L7 17L0 11L-7 17Z", transform=transform)


def plan_position() -> SafeString:
    """Where the plan puts a pile that was built elsewhere."""
    return stroke("M-5 0h10M0 -5v10", BLUE, 1.2)

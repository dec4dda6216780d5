"""SVG as safe strings. Only presentation attributes are used, so it passes a strict CSP."""

from collections.abc import Iterable
from html import escape

from django.utils.safestring import SafeString

INK = "#17212b"
MUTED = "#5b6672"
FAINT = "#c3cad1"
BLUE = "#14508c"
TONES = {"pass": "#14602e", "fail": "#a4161a", "unconfirmed": "#6b4500", "pending": MUTED}
FONTS = (
    "Report Sans, Report Fallback, Report Symbols, Liberation Sans, Arial, Helvetica, sans-serif"
)

Value = str | float | None


def number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def tag(name: str, /, *children: SafeString, **attributes: Value) -> SafeString:
    """An element. In an attribute's name, _ stands for -. One that is None is left out."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_attribute(value)}"'
        for key, value in attributes.items()
        if value is not None
    )
    if not children:
        return SafeString(f"<{name}{written}/>")
    return SafeString(f"<{name}{written}>{''.join(children)}</{name}>")


def _attribute(value: str | float) -> str:
    return escape(value) if isinstance(value, str) else number(value)


def words(content: str) -> SafeString:
    return SafeString(escape(content))


def text(content: str, x: float, y: float, **attributes: Value) -> SafeString:
    return tag("text", words(content), x=x, y=y, **attributes)


def line(points: Iterable[tuple[float, float]]) -> str:
    """Path data through `points`."""
    return "M" + "L".join(f"{number(x)} {number(y)}" for x, y in points)


def stroke(path: str, colour: str = INK, width: float = 1, **attributes: Value) -> SafeString:
    return tag("path", d=path, fill="none", stroke=colour, stroke_width=width, **attributes)


def picture(
    *children: SafeString,
    width: float,
    height: float,
    label: str,
    zoom: float | None = None,
    **attributes: Value,
) -> SafeString:
    """A whole drawing. `label` is what a screen reader says.

    It is as wide as whatever holds it, unless `zoom` gives the pixels to each of its units.
    """
    root: dict[str, Value] = {
        "xmlns": "http://www.w3.org/2000/svg",
        "viewBox": f"0 0 {number(width)} {number(height)}",
        "width": "100%" if zoom is None else width * zoom,
        "role": "img",
        "aria_label": label,
        "font_family": FONTS,
        "fill": INK,
    }
    return tag("svg", *children, **(root | attributes))

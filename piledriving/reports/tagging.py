"""What screen readers need beyond the tags that WeasyPrint writes by itself."""

from typing import Any
from xml.etree.ElementTree import Element, SubElement

_SVG = "{http://www.w3.org/2000/svg}"


def describe_drawings(page: Element) -> None:
    """Give each drawing its aria-label as a title, which becomes the figure's description."""
    for drawing in page.iterfind(f".//{_SVG}svg[@aria-label]"):
        if drawing.find(f"{_SVG}title") is None:
            SubElement(drawing, f"{_SVG}title").text = drawing.get("aria-label")


def scope_table_headers(pdf: Any) -> None:
    """Say whether each header cell of a pydyf PDF heads a column or a row.

    It replaces WeasyPrint's lists of headers, which miscount spanning cells, take a form's labels
    for column headings, and use ids that repeat once batches are joined.
    """

    def parent(tag: Any) -> Any:
        return pdf.objects[int(tag["P"].split()[0])]

    for tag in pdf.objects:
        if isinstance(tag, dict) and tag.get("S") in ("/TH", "/TD"):
            tag.pop("ID", None)
            tag["A"].pop("Headers", None)
            if tag["S"] == "/TH":
                row = parent(tag)
                cells = (pdf.objects[int(cell.split()[0])] for cell in row["K"])
                labels_a_value = any(cell["S"] == "/TD" for cell in cells)
                in_head = parent(row)["S"] == "/THead"
                tag["A"]["Scope"] = "/Row" if labels_a_value and not in_head else "/Column"

"""Filling in pages as a browser would."""

from html.parser import HTMLParser


def flattened(data, prefix=""):
    """Nested input as the dotted names that the forms use."""
    items = data.items() if isinstance(data, dict) else enumerate(data)
    flat = {}
    for key, value in items:
        if isinstance(value, list) and not isinstance(value[0], dict):
            flat[f"{prefix}{key}"] = ", ".join(map(str, value))
        elif isinstance(value, dict | list):
            flat |= flattened(value, f"{prefix}{key}.")
        else:
            flat[f"{prefix}{key}"] = value
    return flat


class _Inputs(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self.select = {}, None

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        if tag == "input" and (found.get("type") != "checkbox" or "checked" in found):
            self.values[found["name"]] = found.get("value", "on" if "checked" in found else "")
        elif tag == "select":
            self.select = found["name"]
        elif tag == "option" and "selected" in found:
            self.values[self.select] = found["value"]


def on_page(response):
    """The values that the page's own inputs hold."""
    parser = _Inputs()
    parser.feed(response.text)
    return parser.values


def submit(client, url, **typed):
    """Open a page, change some of what it holds, and post it."""
    return client.post(url, on_page(client.get(url)) | flattened(typed))

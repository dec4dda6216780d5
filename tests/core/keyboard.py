"""Typing a record into the pages as an inspector would."""

from playwright.sync_api import expect


def keys(page, *steps):
    """Text is typed; a list is keys to press."""
    for step in steps:
        if isinstance(step, list):
            for key in step:
                page.keyboard.press(key)
        else:
            page.keyboard.insert_text(str(step))


TAB, ENTER = ["Tab"], ["Enter"]


def line(page, name):
    return page.get_by_role("group", name=name, exact=True)


def bearing(page, name):
    return line(page, name).locator(".bearing")


def wait_until_saved(page, name):
    expect(page.locator(".pile", has=line(page, name)).locator(".state")).to_have_text("Saved")


def set_up(page, data, kind, **extra):
    """Start a project and its foundation from an example's data."""
    page.goto("/projects/new/")
    page.get_by_label(kind).check()
    page.locator("fieldset:visible summary").click()
    for name, value in data["project"].items():
        box = page.locator(f"[name={name}]:visible")
        box.select_option(value) if name == "district" else box.fill(value)
    with page.expect_navigation():  # The next page's script must be there before the typing.
        page.get_by_role("button", name="Save the project").click()
    boxes = {
        **data["foundation"],
        **{f"hammer-{name}": value for name, value in data["hammer"].items()},
        **{f"pile_type-{name}": value for name, value in data["pile_type"].items()},
        **{f"welders-0-{k}": v for each in data.get("welders", ()) for k, v in each.items()},
        **extra,
    }
    boxes.pop("pile_type-unit_weight", None)
    page.locator(f"[name=formula][value={boxes.pop('formula')}]").check()
    page.locator(".more-settings summary").click()
    for name, value in boxes.items():
        box = page.locator(f"[name={name}]")
        is_list = name.endswith(("kind", "material", "condition"))
        box.select_option(value) if is_list else box.fill(str(value))
    expect(page.locator(".weighed")).to_contain_text("pile weighs")
    page.get_by_role("button", name="Save the foundation").click()
    expect(page.get_by_role("heading", level=1)).to_have_text(data["foundation"]["name"])

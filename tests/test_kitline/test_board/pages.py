"""What a user does on the page, for the tests in Chromium."""

import base64

from playwright.sync_api import expect

expect.set_options(timeout=60_000)


def press(page, name):
    """As slowly as a hand, so that a redraw can come between the press and the release."""
    page.get_by_role("button", name=name, exact=True).first.click(delay=80)


def card(page, task, station=None):
    place = f'[data-station="{station}"]' if station else "#board"
    return page.locator(f'{place} .card[data-task="{task}"]')


def column(page, station):
    return page.locator(f'#stage [data-station="{station}"]')


def figure(page, label):
    return page.locator(f'[data-figure="{label}"] b')


def drop_file(page, name, content):
    script = """([name, text]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([Uint8Array.from(atob(text), (c) => c.charCodeAt(0))], name));
        dispatchEvent(new DragEvent("drop", { dataTransfer }));
    }"""  # noqa: E501
    page.evaluate(script, [name, base64.b64encode(content).decode()])

"""Field mode listening to a made-up drive through Chromium's fake microphone."""

import io
import wave

import pytest
from playwright.sync_api import expect

from piledriving.services.records import evaluation_of
from tests.browser import launch_chromium
from tests.field.drives import beat_of
from tests.field.tablet import PHONE, Tablet, stored
from tests.listening.scenes import Site
from tests.photographs.camera import ON_ITS_SIDE, is_red_above_blue, picture, pictures_in
from tests.reports.reading import sheets

STROKE = 4.5
FEET = (7, 9, 11)
JOB = {"required_bearing": 45, "minimum_tip_elevation": None, "accept_setup": False}
# Marks each foot once its last blow has been counted, as quickly as no test runner could.
MARK = """(feet) => new MutationObserver(() => {
    if (Number(document.getElementById("blows").textContent) !== feet[0]) return;
    feet.shift();
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
}).observe(document.getElementById("blows"), { childList: true })"""
# Stands in for the audio thread, so that a test says what is heard, and when.
FAKE_EAR = """
navigator.mediaDevices.getUserMedia = async () =>
    new AudioContext().createMediaStreamDestination().stream;
window.AudioWorkletNode = class extends GainNode {
    port = {};
    constructor(context) {
        super(context);
        const began = performance.now();
        window.hear = (ago = [], trouble = null) => {
            const now = (performance.now() - began) / 1000;
            const blows = ago.map((ms) => now - ms / 1000);
            const data = { now, blows, trouble, sound: Int16Array.of(1), rate: 16000 };
            this.port.onmessage({ data });
        };
        setInterval(hear, 100);
    }
};"""


@pytest.fixture
def pier(load):
    return load("mndot-lrfd-shell-redrive", foundation=JOB, piles=[{"number": "1", "length": 70}])


def opened(page, pier, sign_in, inspector):
    sign_in(page, inspector)
    tablet = Tablet(page, pier).open()
    tablet.lose_signal()
    tablet.start(50)
    tablet.press("More", "Listen")
    tablet.expect_said("Tried only on made-up sound")
    tablet.press("Start listening")
    return tablet


@pytest.fixture
def microphone(playwright, tmp_path, live_server, transactional_db):
    site = Site(4, 36, rate=48_000)
    blows = [1.5 + n * beat_of(STROKE) / 1000 for n in range(sum(FEET))]
    site.hammer(blows, echo=True, clank=True)
    site.engine()
    sound = tmp_path / "drive.wav"
    sound.write_bytes(site.scene(blows).wav())
    flags = ["--use-fake-ui-for-media-stream", "--use-fake-device-for-media-stream"]
    chromium = launch_chromium(
        playwright, *flags, f"--use-file-for-fake-audio-capture={sound}%noloop"
    )
    yield chromium.new_context(base_url=live_server.url, viewport=PHONE).new_page()
    chromium.close()


def test_a_heard_drive_gets_its_stop_and_reaches_the_pdf_with_a_photograph(
    microphone, pier, sign_in, inspector
):
    tablet, page = opened(microphone, pier, sign_in, inspector), microphone
    page.evaluate(MARK, list(FEET))
    expect(page.locator("#depth")).to_have_text("53", timeout=60_000)
    tablet.expect(signal_title="Stop", signal_detail="By sound. Measure the final set.")

    tablet.press("More", "Listening")
    with page.expect_download() as saved:
        tablet.press("Save the sound")
    with wave.open(io.BytesIO(saved.value.path().read_bytes())) as sound:
        assert sound.getnframes() / sound.getframerate() > 25
    with page.expect_file_chooser() as chooser:
        tablet.press("Recount a file")
    chooser.value.set_files(saved.value.path())
    expect(page.locator(".counts")).to_have_text(["DepthHeardTapped", "5170", "5290", "53110"])
    tablet.press("Stop listening", "More", "Photographs")
    with page.expect_file_chooser() as chooser:
        tablet.press("Take a photograph")
    large = picture((3200, 2400), orientation=ON_ITS_SIDE, taken="2026:05:24 13:30:00")
    chooser.value.set_files({"name": "a.jpg", "mimeType": "image/jpeg", "buffer": large})
    tablet.fill(caption="Mill stencil")
    tablet.expect_said("Only here")
    tablet.reload()
    tablet.find_signal()
    tablet.expect_sent()

    log = stored(pier).pile.log
    assert [(row.blows, row.counted) for row in log] == [(blows, "heard") for blows in FEET]
    assert [row.stroke for row in log] == pytest.approx([STROKE] * 3, abs=0.3)
    assert evaluation_of(pier).piles[0].verdict == "pending"
    pdf = page.request.get(f"/foundations/{pier.pk}/report.pdf").body()
    printed = " ".join(sheets(pdf))
    assert "Blows heard by microphone" in printed
    assert "Mill stencil Taken 05/24/2026 at 13:30" in printed
    (photograph,) = pictures_in(pdf)
    assert is_red_above_blue(photograph)


@pytest.fixture
def listening(new_page, pier, sign_in, inspector):
    page = new_page(viewport=PHONE)
    page.add_init_script(FAKE_EAR)
    tablet = opened(page, pier, sign_in, inspector)
    page.wait_for_function("() => window.hear")
    page.wait_for_timeout(300)
    return tablet


def test_a_tap_and_a_sound_for_one_blow_count_once_and_are_compared(listening):
    page = listening.page
    listening.expect(blow_note="Tap one foot too, to check it")
    tap = 'document.body.dispatchEvent(new KeyboardEvent("keydown", {key: " ", bubbles: true}))'
    for blow in range(6):
        page.evaluate(f"{tap}; hear([50])" if blow % 2 else f"hear([50]); {tap}")
        page.wait_for_timeout(700)
    listening.expect(blows="6")
    page.keyboard.press("Enter")
    listening.expect(blow_note="Last foot: heard 6, tapped 6")


def test_a_blow_that_is_found_after_the_mark_joins_its_own_foot(listening):
    listening.page.evaluate("hear([100])")
    listening.page.wait_for_timeout(900)
    listening.page.keyboard.press("Enter")
    listening.page.evaluate("hear([500])")
    listening.expect(blows="0", foot_detail="Last: 2 blows")


HIDE = """Object.defineProperty(document, "hidden", { value: true });
document.dispatchEvent(new Event("visibilitychange"))"""


@pytest.mark.parametrize(
    ("happens", "said"),
    [("hear([], 'second-rig')", "A second rig can be heard"), (HIDE, "The page was hidden")],
)
def test_trouble_is_said_at_once_gives_no_stop_and_keeps_the_count(listening, happens, said):
    listening.page.evaluate("hear([100])")
    listening.page.evaluate(happens)
    listening.expect(signal_title="Tap the blows", blows="1", blow_title="Blow")
    listening.expect_said(said)
    listening.feet(10)
    listening.expect(signal_title="Check the count")
    listening.feet(11)
    listening.expect(signal_title="Stop")


def test_a_refused_microphone_falls_back_to_taps(new_page, pier, sign_in, inspector):
    page = new_page(viewport=PHONE)
    page.add_init_script("""navigator.mediaDevices.getUserMedia = () =>
        Promise.reject(new DOMException("", "NotAllowedError"))""")
    opened(page, pier, sign_in, inspector).expect_said("The microphone was refused")


def test_a_full_device_refuses_the_photograph_and_not_the_blows(listening):
    page = listening.page
    page.evaluate("navigator.storage.estimate = async () => ({ quota: 1e6, usage: 0 })")
    listening.press("More", "Photographs")
    with page.expect_file_chooser() as chooser:
        listening.press("Attach one")
    chooser.value.set_files({"name": "a.jpg", "mimeType": "image/jpeg", "buffer": picture()})
    listening.fill()
    listening.expect_said("no room for it")
    listening.press("Close")
    listening.feet(8)
    listening.reload()
    listening.expect(status_title="1 row only here")

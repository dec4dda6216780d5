"""The detector, on seeded scenes with every noise of a site."""

import pytest

from tests.listening.detector import detect, score
from tests.listening.scenes import Site, drive


@pytest.mark.parametrize(
    "listen",
    [lambda seed: detect(drive(seed)), lambda seed: detect(seed=seed)],
    ids=["ringing steel", "filtered noise"],
)
def test_few_blows_are_missed_and_fewer_added(listen):
    blows, missed, added = score([listen(seed) for seed in range(10)])
    assert missed <= 0.02 * blows
    assert added <= 0.005 * blows


def test_it_finds_the_same_blows_however_the_sound_is_cut_up():
    scene = drive(4, rate=48_000, seconds=40)
    whole, *cut = (detect(scene, chunk=size)["found"] for size in (len(scene.samples), 128, 777))
    assert len(whole) > 10
    assert cut == [whole, whole]


def test_noises_alone_are_no_blows():
    site = Site(5, 60)
    for noise in (site.chains, site.shouts, site.engine, site.wind):
        noise()
    site.beeper(0, 60)
    assert detect(site.scene([]))["found"] == []


def test_a_second_rig_is_reported():
    site = Site(6, 40)
    site.hammer(blows := site.beat(1, 40, period=1.3))
    site.hammer(site.beat(15, 40, period=0.95), level=0.6)
    assert 15 < detect(site.scene(blows))["troubles"]["second-rig"] < 30


def test_a_hammer_that_fades_into_the_noise_is_reported():
    site = Site(7, 60)
    blows = site.beat(1, 60, period=1.2)
    site.hammer(blows)
    site.track *= 10 ** (-site.clock(60) / 20)
    assert detect(site.scene(blows, hiss=0.005))["troubles"].keys() & {"faint", "irregular"}


@pytest.mark.parametrize(
    "listen",
    [lambda: detect(drive(1001)), lambda: detect(drive(3019)), lambda: detect(seed=4005)],
    ids=["a ragged run of noises", "blows and echoes by turns", "a beeper louder than the hammer"],
)
def test_no_other_beat_is_followed_for_long(listen):
    _, _, added = score([listen()])
    assert added <= 2

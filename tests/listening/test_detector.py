"""The detector, on seeded scenes with every noise of a site."""

import numpy as np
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


def test_echoes_and_clanks_are_no_second_rig():
    assert "second-rig" not in detect(drive(5035))["troubles"]


def test_a_hammer_that_fades_into_the_noise_is_reported():
    site = Site(7, 60)
    blows = site.beat(1, 60, period=1.2)
    site.hammer(blows)
    site.track *= 10 ** (-site.clock(60) / 20)
    assert detect(site.scene(blows, hiss=0.005))["troubles"].keys() & {"faint", "irregular"}


@pytest.mark.parametrize(
    "listen",
    [
        pytest.param(lambda: detect(drive(1001)), id="a ragged run of noises"),
        pytest.param(lambda: detect(drive(3019)), id="blows and echoes by turns"),
        pytest.param(lambda: detect(drive(5021)), id="echoes after the pause"),
        pytest.param(lambda: detect(drive(5068)), id="an engine's knock in the pause"),
        pytest.param(lambda: detect(seed=4005), id="a beeper louder than the hammer"),
        pytest.param(lambda: detect(seed=5211), id="a beeper whose echoes make it fade"),
        pytest.param(lambda: detect(seed=5091), id="clanks between clipped blows"),
    ],
)
def test_no_other_beat_is_followed_for_long(listen):
    _, _, added = score([listen()])
    assert added <= 2


def test_a_pile_that_rings_for_long_is_no_beeper():
    site = Site(8, 30)
    blows, t = site.beat(1, 30), site.clock(1.5)
    for time in blows:
        crack = 0.5 * site.random.normal(size=len(t)) * np.exp(-t / 0.01)
        site.mix(time, crack + np.sin(2 * np.pi * 900 * t) * np.exp(-t / 0.45), 0.6)
    site.engine()
    assert score([detect(site.scene(blows))]) == (len(blows), 0, 0)


def blows_and_like_clanks(level):
    site = Site(9, 30)
    blows, strike = [1 + 1.5 * n for n in range(19)], site.metal(200, 4000, 0.05)
    for time in blows:
        sound = strike()
        site.mix(time, sound)
        site.mix(time + 0.75, sound, level)
    return detect(site.scene(blows))


def test_a_clank_halfway_that_sounds_like_a_blow_does_not_double_the_count():
    assert score([blows_and_like_clanks(0.48)]) == (19, 0, 0)


def test_clanks_too_loud_to_tell_from_blows_are_reported():
    assert "irregular" in blows_and_like_clanks(0.64)["troubles"]


@pytest.mark.parametrize("soft", [0.5, 0.3])
def test_a_quick_hammer_is_not_timed_at_half_its_rate_without_a_warning(soft):
    """Twice the interval would give four times the stroke."""
    site = Site(0, 15)
    blows, strike = [1 + 0.8 * n for n in range(17)], site.metal(200, 4000, 0.05)
    for n, time in enumerate(blows):
        site.mix(time, strike(), soft if n % 2 else 1)
    assert detect(site.scene(blows))["troubles"]["irregular"] < 10


def test_a_hammer_that_loses_its_beat_is_reported():
    site = Site(10, 45)
    blows = site.beat(1, 20, period=1.2)
    steady = blows[-1]
    while blows[-1] < 42:
        blows.append(blows[-1] + site.between(0.6, 2.2))
    site.hammer(blows, echo=True)
    assert steady < detect(site.scene(blows))["troubles"]["irregular"] < steady + 15


@pytest.mark.parametrize("rate", [8000, 44_100, 96_000])
def test_clean_blows_are_all_found_promptly_at_any_sample_rate(rate):
    site = Site(11, 15, rate)
    site.hammer(blows := site.beat(0.3, 15), echo=True)
    result = detect(site.scene(blows))
    assert score([result]) == (len(blows), 0, 0)
    assert np.median(result["delays"]) < 0.3
    assert result["troubles"] == {}

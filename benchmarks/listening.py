"""The blow detector on made-up sound: blows missed and added, and its share of a core."""

from concurrent.futures import ThreadPoolExecutor

from benchmarks.table import Row
from tests.listening.detector import detect, score
from tests.listening.scenes import drive

SEEDS = range(7000, 7200)
"""None that the tests use, or that the detector was tuned on."""
RATE, SECONDS = 48_000, 80


def accuracy(sound, results):
    blows, missed, added = score(results)
    troubled = sum(bool(each["troubles"]) for each in results)
    return Row(
        f"Listening to {len(results)} drives of {sound}",
        f"{missed / blows:.1%} missed, {added / blows:.2%} added; {troubled} fell back to taps",
        f"{blows:,} true blows",
        "at most 2% and 0.5%",
        missed <= 0.02 * blows and added <= 0.005 * blows,
    )


def measure():
    with ThreadPoolExecutor(2) as pool:
        yield accuracy("ringing steel", list(pool.map(lambda x: detect(drive(x)), SEEDS)))
        yield accuracy("filtered noise", list(pool.map(lambda x: detect(seed=x), SEEDS)))
    used = detect(drive(SEEDS[0], rate=RATE, seconds=SECONDS))["cpu_seconds"]
    yield Row(
        "The detector under Node, at 48 kHz",
        f"{used:.2f} s of CPU ({used / SECONDS:.1%})",
        f"{SECONDS} s of sound",
        "under 10% of a core",
        used < 0.1 * SECONDS,
    )

"""The blow detector, run under Node, and its score against the true blows."""

import json
import subprocess
from bisect import bisect_left
from pathlib import Path

SCRIPT = Path(__file__).with_name("detect.mjs")
WITHIN = 0.03


def detect(scene=None, *, seed=None, rate=16_000, chunk=128):
    """Listen to a scene of scenes.py, or to `seed`'s scene of scenes.mjs."""
    options = {"rate": scene.rate if scene else rate, "chunk": chunk, "seed": seed}
    done = subprocess.run(
        ["node", SCRIPT, json.dumps(options)],
        input=scene.samples.tobytes() if scene else b"",
        capture_output=True,
        check=True,
    )
    return json.loads(done.stdout) | ({"blows": scene.blows} if scene else {})


def score(results):
    """Return how many blows there were, were missed, and were added."""

    def alone(times, others):
        places = ((time, bisect_left(others, time - WITHIN)) for time in times)
        return sum(at == len(others) or others[at] > time + WITHIN for time, at in places)

    return (
        sum(len(each["blows"]) for each in results),
        sum(alone(each["blows"], each["found"]) for each in results),
        sum(alone(each["found"], each["blows"]) for each in results),
    )

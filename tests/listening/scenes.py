"""Seeded, made-up sound of a pile being driven, with the true time of every blow.

Each sound here is a sum of decaying sinusoids and filtered noise. `scenes.mjs` builds its scenes
another way, so that the detector cannot come to depend on how either is made.
"""

import io
import wave
from dataclasses import dataclass

import numpy as np

NOISES = ("echo", "clank", "chains", "shouts", "engine", "wind", "beeper")


@dataclass(frozen=True)
class Scene:
    rate: int
    samples: np.ndarray
    blows: list[float]

    def wav(self):
        content = io.BytesIO()
        with wave.open(content, "wb") as file:
            file.setparams((1, 2, self.rate, 0, "NONE", ""))
            file.writeframes((self.samples * 32767).astype("<i2").tobytes())
        return content.getvalue()


class Site:
    """Sounds mixed on one track. A blow's peak is 1, until `scene` sets the level."""

    def __init__(self, seed, seconds, rate=16_000):
        self.random = np.random.default_rng(seed)
        self.rate, self.seconds = rate, seconds
        self.track = np.zeros(int(seconds * rate))

    def between(self, least, most):
        return self.random.uniform(least, most)

    def clock(self, seconds):
        return np.arange(int(seconds * self.rate)) / self.rate

    def noise(self, seconds, low, high):
        size = len(self.clock(seconds))
        padded = 1 << size.bit_length()
        hertz = np.fft.rfftfreq(padded, 1 / self.rate) + 1e-9
        shape = 1 / np.sqrt((1 + (low / hertz) ** 4) * (1 + (hertz / high) ** 4))
        sound = np.fft.irfft(np.fft.rfft(self.random.normal(size=padded)) * shape)[:size]
        return sound / sound.std()

    def mix(self, at, sound, level=1.0):
        start = int(at * self.rate)
        room = self.track[start : start + len(sound)]
        room += level * sound[: len(room)]

    def metal(self, low, high, ring):
        """Returns a function that makes one more strike on the same piece of steel."""
        count = self.random.integers(3, 9)
        modes = np.exp(self.random.uniform(np.log(low), np.log(high), count))
        decays = ring * self.random.uniform(0.4, 1.4, count)
        levels = self.random.uniform(0.3, 1, count)
        crack, crack_decay = self.between(0.3, 2), self.between(0.004, 0.6 * ring)

        def strike():
            t = self.clock(min(0.7, 7 * ring))
            sound = crack * self.noise(len(t) / self.rate + 0.01, low, high)[: len(t)]
            sound *= np.exp(-t / crack_decay)
            for hertz, decay, level in zip(modes, decays, levels, strict=True):
                phase = 2 * np.pi * hertz * self.between(0.99, 1.01) * t + self.between(0, 6.3)
                sound += level * self.between(0.75, 1.25) * np.sin(phase) * np.exp(-t / decay)
            return sound / np.abs(sound).max()

        return strike

    def beat(self, start, end, period=None):
        """Returns times that wander and drift, from 0.7 to 1.6 s apart."""
        period, drift = period or self.between(0.7, 1.6), self.between(-0.006, 0.006)
        jitter, times = self.between(0.003, 0.025), [start]
        while times[-1] + 2 < end:
            period = np.clip(period + drift + self.random.normal(0, 0.006), 0.7, 1.6)
            times.append(times[-1] + np.clip(period * self.random.normal(1, jitter), 0.7, 1.6))
        return times

    def hammer(self, times, level=1.0, echo=False, clank=False):
        strike = self.metal(
            self.between(80, 500), self.between(1500, 6000), self.between(0.02, 0.12)
        )
        ram = self.metal(self.between(400, 1500), 6000, self.between(0.01, 0.05))
        delay, echo_level = self.between(0.05, 0.34), self.between(0.2, 0.65)
        place, clank_level = self.between(0.35, 0.7), self.between(0.15, 0.5)
        for time, following in zip(times, [*times[1:], np.inf], strict=True):
            blow = strike() * level * self.between(0.7, 1.15)
            self.mix(time, blow)
            if echo:
                self.mix(time + delay, blow, echo_level)
            if clank and following - time < 2:
                at = time + (following - time) * (place + self.between(-0.02, 0.02))
                self.mix(at, ram(), level * clank_level * self.between(0.7, 1.2))

    def now_and_then(self, every):
        return self.random.uniform(0, self.seconds, round(self.seconds / every))

    def chains(self):
        for time in self.now_and_then(6):
            link = self.metal(self.between(500, 2500), 7000, self.between(0.008, 0.06))
            level = self.between(0.3, 1.3)
            for _ in range(self.random.integers(1, 10)):
                self.mix(time, link(), level * self.between(0.4, 1))
                time += self.between(0.02, 0.13)

    def shouts(self):
        for time in self.now_and_then(7):
            t = self.clock(self.between(0.25, 1.1))
            pitch = self.between(130, 330) * (1 + self.between(-0.25, 0.25) * t)
            phase = 2 * np.pi * np.cumsum(pitch) / self.rate
            voice = sum(np.sin(n * phase) / n for n in range(1, 14))
            envelope = np.minimum(1, t / self.between(0.01, 0.08)) * np.minimum(1, t[::-1] / 0.1)
            self.mix(time, voice * envelope, self.between(0.1, 0.5))

    def engine(self):
        t = self.clock(self.seconds)
        phase = 2 * np.pi * self.between(12, 45) * (t + 0.15 * np.sin(0.4 * t))
        hum = sum(np.sin(n * phase + n * n) / n for n in range(1, 9))
        clatter = self.noise(self.seconds, 150, 2000) * (0.5 + 0.5 * np.sin(phase)) ** 4
        self.mix(0, hum + 0.5 * clatter, self.between(0.02, 0.09))

    def wind(self):
        knots = self.random.uniform(0, 1, int(self.seconds) + 2) ** 2
        gusts = np.interp(self.clock(self.seconds), np.arange(len(knots)), knots)
        roar = self.noise(self.seconds, 10, self.between(80, 400))
        self.mix(0, roar * gusts, self.between(0.05, 0.35))

    def beeper(self, start, end):
        period = self.between(0.7, 1.3)
        t = self.clock(period * self.between(0.25, 0.55))
        tone = np.sin(2 * np.pi * self.between(800, 3000) * t)
        if self.random.random() < 0.4:
            tone = np.tanh(4 * tone)
        ramp = self.random.choice([1e-6, 0.005, 0.02])
        tone *= np.minimum(1, np.minimum(t, t[::-1]) / ramp)
        level = self.between(0.1, 0.7)
        for time in np.arange(start, end, period):
            self.mix(time, tone, level)

    def scene(self, blows, level=0.5, hiss=0.0005):
        samples = self.track * level + self.random.normal(0, hiss, len(self.track))
        return Scene(self.rate, np.clip(samples, -1, 1).astype(np.float32), list(map(float, blows)))


def drive(seed, *, rate=16_000, noises=NOISES, level=None, seconds=80):
    """Returns two runs of blows with a 20 s pause between, through which the noises go on."""
    site = Site(seed, seconds, rate)
    pause = (seconds - 20) * site.between(0.35, 0.65)
    blows = site.beat(site.between(0.2, 4), pause)
    blows += site.beat(blows[-1] + 20, seconds)
    site.hammer(blows, echo="echo" in noises, clank="clank" in noises)
    for name in ("chains", "shouts", "engine", "wind"):
        if name in noises:
            getattr(site, name)()
    if "beeper" in noises:
        site.beeper(site.between(0, pause), pause + site.between(15, 30))
    return site.scene(blows, level or 10 ** site.between(-1.9, 0.7))

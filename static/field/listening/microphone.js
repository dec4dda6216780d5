// The microphone, from being asked for to being lost. Its sound never leaves the device.

const TROUBLES = {
  faint: "The hammer is too faint.",
  irregular: "The sound is too irregular.",
  "second-rig": "A second rig can be heard.",
  refused: "The microphone was refused.",
  lost: "The microphone was lost.",
  hidden: "The page was hidden.",
};
// No report, or only exact zeros, for this long means that the microphone has gone.
const SILENCE_MS = 2000;
const AS_IT_IS = { autoGainControl: false, echoCancellation: false, noiseSuppression: false };

/** The clock that taps are timed on. */
export const tapTime = (moment = performance.now()) => Math.round(performance.timeOrigin + moment);

/**
 * Calls `onBlow(time)` for each blow, `onSound(samples, rate, time)` with the sound that ends at
 * `time`, and `onTrouble(why)` once, when it gives up. Returns a function that stops it.
 */
export function listen({ onBlow, onSound, onTrouble }) {
  let [context, stream, watchdog] = [];
  let stopped = false;
  let began = null;
  const hide = () => document.hidden && fail("hidden");

  function stop() {
    stopped = true;
    clearTimeout(watchdog);
    document.removeEventListener("visibilitychange", hide);
    stream?.getTracks().forEach((track) => track.stop());
    context?.close().catch(() => {});
  }

  function fail(trouble) {
    if (stopped) return;
    stop();
    onTrouble(TROUBLES[trouble]);
  }

  function expectSound() {
    clearTimeout(watchdog);
    watchdog = setTimeout(() => fail("lost"), SILENCE_MS);
  }

  function report({ data: { now, blows, trouble, sound, rate } }) {
    if (stopped) return;
    if (sound.some(Boolean)) expectSound();
    // Tied to the taps' clock once, so that the gaps between blows are the audio clock's own.
    began ??= tapTime() - 1000 * now;
    onSound(sound, rate, began + 1000 * now);
    if (trouble) return fail(trouble);
    for (const seconds of blows) onBlow(Math.round(began + 1000 * seconds));
  }

  async function open() {
    context = new AudioContext();
    await context.audioWorklet.addModule(new URL("worklet.js", import.meta.url));
    stream = await navigator.mediaDevices.getUserMedia({ audio: AS_IT_IS });
    if (stopped) return stop();
    const mono = { channelCount: 1, channelCountMode: "explicit" };
    const ear = new AudioWorkletNode(context, "ear", mono);
    ear.port.onmessage = report;
    ear.onprocessorerror = stream.getAudioTracks()[0].onended = () => fail("lost");
    // It puts out silence, but a node that leads nowhere may not be run.
    context.createMediaStreamSource(stream).connect(ear).connect(context.destination);
    expectSound();
  }

  document.addEventListener("visibilitychange", hide);
  open().catch(({ name }) => fail(name === "NotAllowedError" ? "refused" : "lost"));
  return stop;
}

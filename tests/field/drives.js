// Replays taps and marks through field mode's own modules, with no screen. See drives.py.
async ([job, drives]) => {
  const [{ PileInLeads }, { newRun }, driving, { figuresOf }] = await Promise.all(
    ["bearings", "draft", "driving", "figures"].map((name) => import(`/static/field/${name}.js`)),
  );
  return drives.map(({ pile, depth, feet, unmarked }) => {
    let state = { pile, run: { ...newRun(), depth, driving: true } };
    const leads = () => new PileInLeads(job, state.pile, null);
    const shown = [];
    const look = (foot, blows) => {
      const { kind, title } = figuresOf(state, leads()).signal;
      if (shown.at(-1)?.title !== title || shown.at(-1).foot !== foot)
        shown.push({ foot, blows, kind, title });
    };
    feet.forEach((taps, foot) => {
      taps.forEach((tap, index) => {
        state = driving.blow(state, tap, 0);
        look(foot, index + 1);
      });
      if (foot === unmarked) return;
      state = driving.closeFoot(state, leads(), 0);
      look(foot, null);
    });
    return { shown, log: state.pile.log };
  });
};

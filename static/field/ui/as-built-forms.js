// A pile as built, and its date and times. The boxes come from the declarations in record.py.

import { withoutBlanks } from "../draft.js";
import { button, choices, dialogBody, openDialog } from "./dom.js";
import { box, boxesOf } from "./facts.js";
import { openForm } from "./form.js";

const TIMES = ["date", "start_time", "end_time", "driving_minutes"];
const INCHES_IN_A_FOOT = 12;

function boxesForm(visit, title, names) {
  const { job, pile } = visit.leads;
  const more = { splice_welder: { suggestions: job.welders }, last_inches: { mostValues: INCHES_IN_A_FOOT } };
  openForm({
    title,
    limits: job.limits,
    fields: names.map((name) => box(job, "pile", name, { value: pile[name], ...more[name] })),
    save: (values) =>
      visit.act("as built", ({ pile, run }) => ({ pile: withoutBlanks({ ...pile, ...values }), run })),
  });
}

/** Open the form that has the pile's field `name`. False if none has. */
export function topicForm(visit, name) {
  const boxes = boxesOf("pile");
  const topic = boxes[name]?.topic;
  if (topic) boxesForm(visit, topic, Object.keys(boxes).filter((each) => boxes[each].topic === topic));
  return Boolean(topic);
}

export function asBuiltDialog(visit) {
  const firsts = new Map(Object.entries(boxesOf("pile")).map(([name, { topic }]) => [topic, name]));
  firsts.delete(undefined);
  const topics = [...firsts].map(([topic, name]) => button(topic, () => topicForm(visit, name)));
  const times = button("Date and times", () => boxesForm(visit, "Date and times", TIMES));
  openDialog(`Pile ${visit.draft.pile.number} as built`, dialogBody(choices(topics, times)));
}

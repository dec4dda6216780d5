// Figures that are impossible, missing or doubtful, on which no green is shown.
// Mirrors agencies/doubts/, whose limits come with the job. docs/unconfirmed.md lists the codes.
//
// A doubt is {code, kind, field, message}. Only one of kind "doubtful" can be confirmed.

import { tooFewCushionBlows, unseatedHeave } from "./as-built.js";
import { isAnotherHammer } from "./criteria.js";
import { DrivingSystem, canBeTimed, countedSet, fallingEnergy, weightOf } from "./formulas.js";
import { fixed, halfUp, plain, tidy } from "./numbers.js";
import { lastLoggedSet, lastMeasuredEnergy, peersOf } from "./peers.js";

const doubt = (kind) => (code, field, message) => ({ code, kind, field, message });
const [impossible, missing, doubtful] = ["impossible", "missing", "doubtful"].map(doubt);

const OUTDATED = missing(
  "job-outdated",
  "job",
  "Field mode has been updated. Open this foundation once with a signal.",
);

/**
 * Why `result`, which reaches `target`, should not pass the pile. The gravest comes first.
 * `isSet` is false for a row of the log, which is held to the same tests.
 */
export function doubtsOf(leads, result, { target, isSet }) {
  const limits = leads.job.doubt_limits;
  if (!limits) return [OUTDATED];
  const { job, rig, measures } = leads;
  const peers = peersOf(leads, result);
  const given = { leads, job, rig, measures, limits, result, peers, target, isSet };
  const checks = [tooMuchEnergy, blanks, otherEquipment, disturbed, ...(result.reading.confirmed ? [] : CONFIRMABLE), setup];
  const found = checks.flatMap((check) => [...check(given)]);
  return found.sort((a, b) => (a.kind === "doubtful") - (b.kind === "doubtful"));
}

/** The likeliest cause comes first. */
const CONFIRMABLE = [sets, energy, weights, bearings];

/** Would the pile fail with one figure replaced? */
function fails({ job, result, target }, { energy = result.energy, set = result.set, weight }) {
  if (!result.system) return false;
  const system = weight ? new DrivingSystem({ ...result.system, pileWeight: weight }) : result.system;
  const bearing = system.bearing(energy, set);
  return bearing !== null && halfUp(bearing, job.bearing_places) < target.bearing;
}

function* tooMuchEnergy({ leads, rig, measures, limits, result }) {
  const { stroke, source, reading } = result;
  const rated = rig.rated_energy;
  const longest = rig.max_stroke ?? limits.longest_stroke;
  const said = `A stroke of ${plain(stroke)} ${measures.stroke}`;
  if (stroke > longest && (rig.max_stroke || !rated)) {
    const whose = rig.max_stroke ? "the hammer’s maximum of" : "any hammer’s";
    const message = `${said} is over ${whose} ${plain(longest)}.`;
    return yield impossible("stroke-too-long", "reading.stroke", message);
  }
  const heldDown = source === "rated" && stroke;
  const value = heldDown ? fallingEnergy(stroke, reading, leads) : result.energy;
  if (!rated || tidy(value) <= tidy(limits.most_of_rating * rated)) return;
  const [field, cause] =
    source === "measured"
      ? ["reading.energy", "The gauge or chart"]
      : stroke <= longest && value > limits.unlike * rated
        ? ["hammer.ram_weight", `A ram of ${plain(rig.ram_weight)} ${measures.weight}`]
        : ["reading.stroke", said];
  const gives = `${fixed(value, 0)} ${measures.energy}`;
  const message = `${cause} gives ${gives}, well over the rating of ${plain(rated)}.`;
  yield impossible("energy-over-rating", field, message);
}

function* blanks({ leads: { hammer, criteria }, rig, result: { reading, source }, isSet }) {
  const measured = reading.set != null || reading.penetration != null;
  if (isSet && reading.counted === "heard" && !measured) {
    yield missing("heard-only", "reading.set", "Counted by sound alone: measure the set.");
  }
  if (criteria) return;
  const blank = "weight is blank, which overstates the bearing.";
  if (rig.uses_weights && hammer.cap_weight == null) {
    yield missing("no-cap-weight", "hammer.cap_weight", `The cap’s ${blank}`);
  }
  if (rig.uses_weights && rig.needs_anvil && hammer.anvil_weight == null) {
    yield missing("no-anvil-weight", "hammer.anvil_weight", `The anvil’s ${blank}`);
  }
  const limited = (rig.powered && source === "stroke") || rig.kinds[hammer.kind].equation?.energy_cap;
  if (limited && rig.rated_energy === null) {
    const message = "The hammer’s rated energy is blank, and it limits the energy that counts.";
    yield missing("no-rated-energy", "hammer.rated_energy", message);
  }
}

function* otherEquipment({ leads: { criteria, hammer }, job }) {
  if (!criteria) return;
  const other = isAnotherHammer(criteria.hammer, hammer, job.same_hammer)
    ? "hammer"
    : criteria.other_pile_type && "pile type";
  const message = `The criteria were issued for another ${other}.`;
  if (other) yield missing("criteria-not-for-equipment", "foundation.criteria", message);
}

function* disturbed({ leads, job, measures, result: { reading }, isSet }) {
  const blows = tooFewCushionBlows(leads, reading, isSet);
  if (blows !== null) {
    const message = `The first ${job.tolerances.cushion_blows} blows on a new cushion do not count, and it has had ${blows}.`;
    yield missing("new-cushion", "pile.new_cushion_blows", message);
  }
  if (unseatedHeave(leads)) {
    const message = `It heaved ${plain(leads.pile.heave)} ${measures.set}, and has had no ${job.redrive} since.`;
    yield missing("heave-not-redriven", "pile.heave", message);
  }
}

function* sets(given) {
  const { leads, measures, limits, result, peers, isSet } = given;
  const { set, reading } = result;
  const shown = (value) => `${plain(value, measures.set_places)} ${measures.set}`;
  const unlike = (other) => other && tidy(set * limits.unlike) < tidy(other);
  const logged = isSet && lastLoggedSet(leads);
  const counted = reading.penetration && countedSet(reading, measures);
  const [code, why] =
    set < limits.least_set
      ? ["set-too-small", "means that the pile barely moved: check the decimal point"]
      : unlike(peers.set)
        ? ["set-unlike-others", `is under a third of the other piles’ ${shown(peers.set)}`]
        : unlike(logged)
          ? ["set-unlike-log", `is under a third of the log’s last, ${shown(logged)}`]
          : counted > set && fails(given, { set: counted })
            ? ["set-unlike-count", `passes, but its blows give ${shown(counted)}, which fails`]
            : [];
  if (code) yield doubtful(code, "reading.set", `A set of ${shown(set)} ${why}.`);
}

function* energy(given) {
  const { leads, measures, result, peers } = given;
  const { reading, source } = result;
  if (reading.stroke_timed && source === "stroke" && !canBeTimed(leads)) {
    const message = "The stroke was timed, and timing does not hold for this hammer or batter.";
    yield doubtful("timed-stroke-invalid", "reading.stroke", message);
  }
  if (reading.stroke_carried && reading.stroke != null && source !== "measured") {
    const message = "The stroke was carried from other blows, and not seen on these.";
    yield doubtful("stroke-carried", "reading.stroke", message);
  }
  if (source !== "rated") return;
  const own = lastMeasuredEnergy(leads);
  const measured = own ?? peers.energy();
  if (!measured || !fails(given, { energy: measured })) return;
  const where = own ? "last measured on it" : "of the other piles";
  const message = `The energy is assumed, and it fails at the ${fixed(measured, 0)} ${measures.energy} ${where}.`;
  yield doubtful("energy-assumed", "reading.stroke", message);
}

function* weights(given) {
  const { leads, job, rig, measures, limits, result, peers } = given;
  const { pile, log } = leads;
  const { pileWeight: weight, length, reading } = result;
  if (!weight || !length || !rig.uses_weights) return;
  const typed = reading.weight ?? pile.weight;
  const tables = [rig.weights, rig.weights_by_designation].filter(Boolean);
  // Timber varies from pile to pile, so with no table only a gross difference counts.
  const likely = tables.length
    ? Math.max(...tables.map((points) => weightOf(points, length)))
    : peers.unitWeight * length;
  const light = tables.length
    ? tidy(weight) < tidy(limits.least_of_table_weight * likely)
    : weight * limits.unlike < likely;
  if (light && fails(given, { weight: likely })) {
    const field = !typed ? "pile_type.unit_weight" : reading.weight ? "reading.weight" : "pile.weight";
    const whose = tables.length ? "the table’s" : "the other piles’";
    const message = `A weight of ${fixed(weight, 0)} ${measures.weight} is well under ${whose} ${fixed(likely, 0)}, at which it fails.`;
    yield doubtful("weight-too-light", field, message);
  }
  const logged = Math.max(0, ...log.map((row) => row.length ?? 0));
  const planned = pile.plan_length ?? job.plan_length;
  const [longer, whose] =
    logged > leads.lengthInLeads
      ? [logged, "its log’s"]
      : [length * limits.unlike < planned && planned, "the plan’s"];
  if (!typed && longer && fails(given, { weight: (weight * longer) / length })) {
    const message = `A length of ${plain(length)} ${measures.length} is well under ${whose} ${plain(longer)}, at whose weight it fails.`;
    yield doubtful("length-too-short", "pile.length", message);
  }
}

function* bearings({ job, measures, limits, result, peers }) {
  const required = job.required_bearing;
  const over = (times) => `is over ${times} times the ${plain(required)} required`;
  if (tidy(peers.bearing) > tidy(limits.most_median_of_required * required)) {
    const said = `The piles’ median of ${plain(peers.bearing, 1)} ${measures.bearing}`;
    const message = `${said} ${over(limits.most_median_of_required)}: check the formula, the ram and the readings.`;
    yield doubtful("bearings-too-high", peers.alone ? "reading.set" : "foundation.formula", message);
  } else if (result.bearing > tidy(limits.most_of_required * required)) {
    const said = `A bearing of ${fixed(result.bearing, job.bearing_places)} ${measures.bearing}`;
    yield doubtful("bearing-too-high", "reading.set", `${said} ${over(limits.most_of_required)}.`);
  }
}

/** This one names another `pile`: the redriven one, whose reading is in doubt. */
function* setup({ job, result: { bearing }, target }) {
  const relies = bearing !== null && bearing < job.required_bearing && target.withSetup;
  if (relies && bearing < job.setup_doubt?.under) yield job.setup_doubt;
}

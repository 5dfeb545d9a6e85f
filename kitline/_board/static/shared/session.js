// Keeps the page in step with the server: it opens a board, sends edits in turn, and looks out for
// the end of a job and for the edits of other tabs.
import { get, post, Refusal } from "./api.js";
import { pointerReleased } from "./dom.js";
import { complain, dismiss, notify } from "./notices.js";
import { ask } from "./question.js";
import { currentLine, settingOf, state, update } from "./state.js";

const TABS = ["table", "board", "order", "simulation", "kitting", "deliveries"];
let queue = Promise.resolve();
let onPulse;
let timer;
let refusals = 0;

export const boardPath = (rest) => `boards/${state.view.id}/${rest}`;

function inTurn(work) {
  const done = queue.then(work);
  queue = done.catch(() => {});
  return done;
}

function adopt(view, changes = {}) {
  const [before, { job }] = [state.view?.job, view];
  const isNews =
    state.view?.id === view.id && (before?.running || before?.started !== job?.started);
  if (job?.refusal && isNews) {
    notify(job.refusal.details, { bad: true, headline: job.refusal.headline });
  }
  const isPlanned = isNews && job?.kind === "plan" && !job.running && !job.refusal;
  if (state.view?.id !== view.id) state.refused.clear();
  update({ view, ...(isPlanned && { tab: "board" }), ...changes });
  onPulse();
  watch();
}

/**
 * Throws a refusal, for a caller that shows it in place. Requests that were queued behind a refused
 * one are dropped, unless they are `independent` of it.
 */
export function send(path, body, { independent = false } = {}) {
  const [id, refusalsBefore] = [state.view.id, refusals];
  return inTurn(async () => {
    if (state.view?.id !== id || (refusals !== refusalsBefore && !independent)) return false;
    try {
      const asked = post(boardPath(path), { revision: state.view.revision, ...body });
      // A press on a button ends the typing in a field. A redraw now would swallow that click.
      const view = await asked.finally(pointerReleased);
      dismiss();
      adopt(view);
      return true;
    } catch (error) {
      refusals += 1;
      if (error.status === 409) adopt(await get(`boards/${id}`));
      throw error;
    }
  });
}

/** Sends a setting. If it is refused, its text and the cause stay in `state.refused`. */
async function sendSetting(name, line, text, how) {
  const [key, given] = [JSON.stringify([line, name]), { line, values: { [name]: text } }];
  try {
    await send(`edits/${how}`, { with: given }, { independent: true });
    if (state.refused.delete(key)) update();
    return true;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const cause = error.message.replace(new RegExp(`^${name}: (.)`), (_, x) => x.toUpperCase());
    state.refused.set(key, { name, line, text, how, cause });
    update();
    return false;
  }
}

let typing = Promise.resolve();

/** One setting may be all that a refused one lacked, so those are then tried again. */
export function typeSetting(name, line, text, how = "change_settings") {
  const retry = async (isTaken) => {
    for (const own of isTaken ? [...state.refused.values()] : []) {
      await sendSetting(own.name, own.line, own.text, own.how);
    }
  };
  typing = Promise.allSettled([typing, sendSetting(name, line, text, how).then(retry)]);
}

export const refusedSettings = () =>
  [...state.refused.values()].map(
    ({ name, text, cause }) => `“${settingOf(name).label}” cannot be ${text}. ${cause}`,
  );

/** Waits for the edits that are being sent, and tells whether every one and every field was taken. */
export async function settled() {
  const refusalsBefore = refusals;
  await typing;
  await inTurn(() => {});
  if (state.refused.size) {
    notify(refusedSettings(), { bad: true, headline: "Correct or clear this setting first" });
  }
  return refusals === refusalsBefore && !state.refused.size;
}

/** Whether it was done. */
const attempt = (path, given) =>
  send(path, { with: given }).catch((error) => complain(error) ?? false);

export const edit = (name, given = {}) => attempt(`edits/${name}`, given);

export const editLine = (name, given) => edit(name, { line: currentLine().name, ...given });

export async function startJob(kind, given = {}) {
  if (!(await settled())) return false;
  const start = () => attempt(`jobs/${kind}`, given);
  if (!(state.view.asks_order && ["plan", "replan", "demand"].includes(kind))) return start();
  askForOrder(
    async (order) => (await edit("change_settings", { line: "", values: { order } })) && start(),
  );
  return false;
}

function askForOrder(choose) {
  ask("In which order must the tasks be done?", "The table does not say which task needs which.", [
    {
      title: "In the order of the rows",
      text: "Each task follows the one above it, as in an operation bulletin.",
      action: () => choose("rows"),
    },
    {
      title: "In any order",
      text: "The planner may reorder them freely.",
      action: () => choose("stated"),
    },
  ]);
}

export const stopJob = () => attempt("stop");

function watch() {
  clearTimeout(timer);
  timer = setTimeout(() => inTurn(pulse).finally(watch), state.view?.job?.running ? 200 : 1000);
}

async function pulse() {
  const { view } = state;
  if (!view) return;
  try {
    const { job, revision, stamp } = await get(boardPath("pulse"));
    const isSame = ["running", "started", "is_trying"].every((x) => job?.[x] === view.job?.[x]);
    if (revision !== view.revision || stamp !== view.stamp || !isSame) {
      return adopt(await get(`boards/${view.id}`));
    }
    view.job = job;
    onPulse();
  } catch (error) {
    if (error.status === 400) location.hash = "start";
    if (error.status !== 0) complain(error);
  }
}

async function followAddress() {
  const home = await get("home");
  const [named, tab, line] = location.hash.slice(1).split("/");
  const id = named || home.first;
  if (!home.boards.some((board) => board.id === id)) {
    update({ home, view: null });
    return onPulse();
  }
  const view = await get(`boards/${id}`);
  const looking = { tab: TABS.includes(tab) ? tab : view.opens_on, line: Number(line) || 0 };
  adopt(view, { home, ...looking, model: 0, selected: null });
}

export function connect(drawProgress) {
  onPulse = drawProgress;
  const follow = () => inTurn(followAddress).catch(complain);
  addEventListener("hashchange", follow);
  follow().then(() => {
    if (state.home?.remarks.length) notify(state.home.remarks, { lasting: true });
  });
}

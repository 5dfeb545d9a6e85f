// Keeps the page in step with the server: it opens a board, sends edits in turn, and looks out for
// the end of a job and for the edits of other tabs.
import { get, post } from "./api.js";
import { pointerReleased } from "./dom.js";
import { complain, dismiss, notify } from "./notices.js";
import { currentLine, state, update } from "./state.js";

const TABS = ["table", "board", "simulation", "deliveries"];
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
  update({ view, ...(isPlanned && { tab: "board" }), ...changes });
  onPulse();
  watch();
}

/** Throws a refusal, for a caller that shows it in place. What was queued behind it is dropped. */
export function send(path, body) {
  const [id, refusalsBefore] = [state.view.id, refusals];
  return inTurn(async () => {
    if (state.view?.id !== id || refusals !== refusalsBefore) return false;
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

/** Waits for the edits that are on their way, and tells whether all of them were taken. */
export function settled() {
  const refusalsBefore = refusals;
  return inTurn(() => refusals === refusalsBefore);
}

/** Whether it was done. */
const attempt = (path, given) =>
  send(path, { with: given }).catch((error) => complain(error) ?? false);

export const edit = (name, given = {}) => attempt(`edits/${name}`, given);

export const editLine = (name, given) => edit(name, { line: currentLine().name, ...given });

export const startJob = (kind, given = {}) => attempt(`jobs/${kind}`, given);

export const stopJob = () => attempt("stop");

function watch() {
  clearTimeout(timer);
  timer = setTimeout(() => inTurn(pulse).finally(watch), state.view?.job?.running ? 200 : 1000);
}

async function pulse() {
  const { view } = state;
  if (!view) return;
  try {
    const { job, revision } = await get(boardPath("pulse"));
    const isSame = job?.running === view.job?.running && job?.started === view.job?.started;
    if (revision !== view.revision || !isSame) return adopt(await get(`boards/${view.id}`));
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
  follow();
}

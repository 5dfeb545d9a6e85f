// What a running job has reached, and the button that stops it.
import { byId } from "../shared/dom.js";
import { counted } from "../shared/format.js";
import { stopJob } from "../shared/session.js";
import { isSearching, state } from "../shared/state.js";

const TITLES = {
  plan: "Planning",
  replan: "Re-planning",
  demand: "Planning for the demand",
  follow: "Following the advice",
  take: "Taking that plan",
  simulate: "Simulating",
  kitting: "Comparing with and without kits",
  study: "Studying the deliveries",
};

export function drawProgress() {
  const job = state.view?.job;
  byId("progress").hidden = !job?.running;
  document.body.classList.toggle("searching", isSearching());
  if (!job?.running) return;
  const line = isSearching() && state.view.lines.length > 1 ? (job.progress.line ?? "") : "";
  byId("progress-title").textContent = job.is_trying
    ? "Trying the advice"
    : `${TITLES[job.kind]} ${line}`;
  byId("progress-text").textContent = job.stopping ? "Stopping…" : reached(job.progress);
  const keeps = isSearching() && job.progress.workers && job.kind !== "follow";
  byId("stop").textContent = keeps ? "Stop and keep it" : "Stop";
  byId("stop").disabled = job.stopping;
}

function reached({ workers, lower_bound, seconds_left, what, done, total, trial, is_searching }) {
  if (trial) return trial;
  if (what && !(is_searching && isSearching())) {
    return `${done} of ${total} ${what === "points" ? "periods" : what}`;
  }
  if (!lower_bound) return "Starting…";
  const left = `\nIt goes on for up to ${Math.ceil(seconds_left)} s.`;
  if (!workers) return `No plan yet; it needs at least ${counted(lower_bound, "worker")}. ${left}`;
  if (state.view.job.kind === "demand") return `Trying paces and crews. ${left}`;
  const proof = workers > lower_bound ? `at least ${lower_bound} are needed` : "proven fewest";
  return `Best plan: ${counted(workers, "worker")}, ${proof}. ${left}`;
}

byId("stop").addEventListener("click", stopJob);

// What the page knows. `view` is the open board as the server sent it; the rest is local.
export const state = {
  home: null,
  view: null,
  tab: "board",
  line: 0,
  model: 0, // 0 is the mix's average
  selected: null, // { task } or { station }
  pinsMoves: true,
  refused: new Map(), // the settings that were typed and not taken: { name, line, text, cause }
};

const listeners = [];

export const onChange = (listener) => listeners.push(listener);

export function update(changes = {}) {
  Object.assign(state, changes);
  const { view } = state;
  if (view) {
    if (!view.lines.length) state.tab = "table";
    if (!view.lines[state.line]) state.line = 0;
    if (state.model > (currentLine()?.models.length ?? 0)) state.model = 0;
    history.replaceState(null, "", `#${view.id}/${state.tab}/${state.line}`);
  }
  for (const listener of listeners) listener();
}

export const currentLine = () => state.view?.lines[state.line];

export const settingOf = (name) => state.home.form.find((each) => each.name === name);

export const hasPlan = (line) => line.stations.some((station) => station.tasks.length);

/** Whether a job is at work that may change the board. */
export const isSearching = () => Boolean(state.view?.job?.locks);

/** Trials of advice give way to other work. */
export const isBusy = () => Boolean(state.view?.job?.running && !state.view.job.is_trying);

export const hasDemand = () => state.view.lines.every((line) => line.demand);

// The gauges, which the server lists from its table of limits: their colours and their words.
import { show } from "../shared/format.js";

const EMPTY = { used: 0, room: null };

/** What a station or an operator uses of a gauge's limit, and the room that it has. */
export const readingOf = (worker, gauge) => worker.gauges[gauge.name] ?? EMPTY;

/** A gauge has the colour that is named like its label, else that of its shade, else grey. */
export const colourOf = ({ label, shade }) => ({
  "--colour": `var(--${CSS.escape(label)}, var(--shade-${shade}, var(--soft)))`,
});

export function figureOf(worker, gauge) {
  const { used } = readingOf(worker, gauge);
  return gauge.decimals ? used.toFixed(gauge.decimals) : show(used);
}

/** As in "2.4 of 3 m²". */
export const usedOfRoom = ({ used, room }, unit) =>
  `${show(used)}${room === null ? "" : ` of ${show(room)}`} ${unit}`;

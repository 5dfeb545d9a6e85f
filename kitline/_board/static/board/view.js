// The page "Board". Its parts draw themselves from the current line.

import { drawInspector } from "../panel/inspector.js";
import { drawVerdict } from "../panel/verdict.js";
import { byId } from "../shared/dom.js";
import { currentLine, state } from "../shared/state.js";
import { gliding } from "./cards.js";
import { drawFigures } from "./figures.js";
import { listenToKeys } from "./keyboard.js";
import { putDown } from "./lifting.js";
import { indexed } from "./line.js";
import { drawOverview } from "./overview.js";
import { drawBench } from "./people.js";
import { listenToPointer } from "./pointer.js";
import { markSelection } from "./selection.js";
import { drawStations, drawTray } from "./stations.js";
import { drawSupermarket } from "./supermarket.js";
import { drawTools } from "./tools.js";

let drawn = {};

export function drawBoard() {
  const line = indexed(currentLine());
  const now = { id: state.view.id, name: line.name, revision: state.view.revision };
  const isSameLine = drawn.id === now.id && drawn.name === now.name;
  drawTools(line);
  // The cards stay while only the selection changes, so that a drag can start on them.
  if (!isSameLine || drawn.revision !== now.revision || drawn.model !== state.model) {
    putDown();
    if (!isSameLine) byId("stage").scrollLeft = 0;
    drawFigures(line, isSameLine ? drawn.line : null);
    gliding(isSameLine, () => {
      drawTray(line);
      drawBench(line);
      drawSupermarket(line);
      drawStations(line);
      drawOverview(line);
    });
  }
  drawn = { ...now, model: state.model, line };
  drawVerdict(line);
  drawInspector(line);
  markSelection(line);
}

listenToPointer();
listenToKeys();

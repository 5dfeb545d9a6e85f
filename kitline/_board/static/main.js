// Starts the page, and draws the part of it that the address names.
import { drawBoard } from "./board/view.js";
import { drawHeader } from "./frame/header.js";
import { drawHome } from "./frame/home.js";
import { drawProgress } from "./frame/progress.js";
import { drawSettings } from "./frame/settings.js";
import { acceptDrops } from "./frame/uploads.js";
import { drawKitting } from "./results/kitting.js";
import { drawOrder } from "./results/order.js";
import { drawSimulation } from "./results/simulation.js";
import { drawStudy } from "./results/study.js";
import { byId, keepingFocus } from "./shared/dom.js";
import { connect } from "./shared/session.js";
import { onChange, state } from "./shared/state.js";
import { drawTable } from "./table/view.js";

const PAGES = {
  home: drawHome,
  table: drawTable,
  board: drawBoard,
  order: drawOrder,
  simulation: drawSimulation,
  kitting: drawKitting,
  deliveries: drawStudy,
};

onChange(() =>
  keepingFocus(() => {
    const page = state.view ? state.tab : "home";
    for (const name of Object.keys(PAGES)) byId(name).hidden = name !== page;
    drawHeader();
    PAGES[page]();
    drawSettings();
    document.body.dataset.revision = state.view?.revision ?? "";
  }),
);
acceptDrops();
connect(drawProgress);

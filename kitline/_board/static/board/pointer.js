// Clicks and drags: a card or a person to a station, and a kit to an operator.
import { byId, h, style } from "../shared/dom.js";
import { isSearching } from "../shared/state.js";
import { giveKit, switchFeeding } from "./actions.js";
import { glideFrom } from "./cards.js";
import { aimAt, drop, lift, lifted, putDown, targetsOf } from "./lifting.js";
import { indexed } from "./line.js";
import { scrollToPointer } from "./overview.js";
import { personDrag } from "./people.js";
import { choose } from "./selection.js";
import { turnUnder } from "./turns.js";

const THRESHOLD = 5; // pixels, below which it is a click
const EDGE = 70; // pixels from either end of the stage, where a drag scrolls it

export function listenToPointer() {
  byId("board").addEventListener("pointerdown", (event) => {
    if (event.button || isSearching()) return;
    const [card, kit] = [".card", "[data-kit]"].map((own) => event.target.closest(own));
    const chip = event.target.closest("[data-person]");
    if (card) dragCard(event, card);
    else if (chip) dragPerson(event, chip);
    else if (kit) dragKit(event, kit);
    else if (event.target.matches("#stage, .position, .plot, .stack")) choose(null);
  });
}

function dragCard(down, card) {
  const { task } = card.dataset;
  putDown();
  targetsOf(task);
  drag(down, card, {
    click() {
      choose({ task });
      if (down.target.matches(".feeding")) switchFeeding(indexed().task.get(task));
    },
    start() {
      choose({ task });
      lift(task);
    },
    over(element, pointer) {
      if (element?.closest("#overview")) scrollToPointer(pointer);
      else scrollNearEdge(pointer);
      const station = Number(element?.closest("[data-station]")?.dataset.station) || null;
      const choosesTurn = indexed().sides && lifted() && element?.closest(".plot");
      aimAt(station, choosesTurn ? turnUnder(indexed(), lifted(), station, pointer.clientY) : null);
    },
    end(isDropped, box) {
      const moving = isDropped ? drop() : putDown();
      if (moving) glideFrom(task, box);
      return moving;
    },
  });
}

function dragPerson(down, chip) {
  const steps = personDrag(chip.dataset.person);
  drag(down, chip, {
    ...steps,
    over(element, pointer) {
      if (element?.closest("#stage")) scrollNearEdge(pointer);
      steps.over(element);
    },
  });
}

function dragKit(down, kit) {
  const market = byId("supermarket");
  let aim = null;
  drag(down, kit, {
    click() {},
    start: () => market.classList.add("handing"),
    over(element) {
      aim?.classList.remove("receiving");
      aim = element?.closest("[data-operator]");
      aim?.classList.add("receiving");
    },
    end(isDropped) {
      market.classList.remove("handing");
      aim?.classList.remove("receiving");
      if (!isDropped || !aim || aim.contains(kit)) return;
      return giveKit(Number(kit.dataset.kit), Number(aim.dataset.operator));
    },
  });
}

function scrollNearEdge({ clientX }) {
  const { left, right } = byId("stage").getBoundingClientRect();
  const depth = Math.max(0, clientX - right + EDGE) - Math.max(0, left + EDGE - clientX);
  byId("stage").scrollLeft += Math.max(-EDGE, Math.min(EDGE, depth)) / 3;
}

function drag(down, element, { click, start, over, end }) {
  const listening = new AbortController();
  const listen = (type, handler) => addEventListener(type, handler, { signal: listening.signal });
  const box = element.getBoundingClientRect();
  let [pointer, ghost] = [down, null];
  const look = () => over(document.elementFromPoint(pointer.clientX, pointer.clientY), pointer);
  const everyFrame = () => {
    if (listening.signal.aborted) return;
    look();
    requestAnimationFrame(everyFrame);
  };
  const finish = async (isDropped) => {
    listening.abort();
    if (!ghost) return isDropped && click();
    look();
    document.body.classList.remove("dragging");
    await end(isDropped, ghost.getBoundingClientRect());
    ghost.remove();
  };
  listen("pointermove", (event) => {
    pointer = event;
    const [x, y] = [event.clientX - down.clientX, event.clientY - down.clientY];
    if (!ghost && Math.hypot(x, y) >= THRESHOLD) {
      ghost = ghostOf(element, box);
      document.body.classList.add("dragging");
      start();
      everyFrame();
    }
    if (ghost) style(ghost, { translate: `${x}px ${y}px` });
  });
  listen("pointerup", () => finish(true));
  listen("pointercancel", () => finish(false));
  listen("keydown", ({ key }) => key === "Escape" && finish(false));
}

function ghostOf(element, { left, top, width, height }) {
  const copy = element.cloneNode(true);
  style(copy, { width: "100%", height: "100%" });
  const place = { left, top, width, height: Math.max(height, 20) };
  const pixels = Object.entries(place).map(([name, value]) => [name, `${value}px`]);
  const ghost = h("div.ghost", { style: Object.fromEntries(pixels), inert: true }, copy);
  return document.body.appendChild(ghost);
}

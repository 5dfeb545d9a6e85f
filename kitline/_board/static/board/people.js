// A named crew: a chip for each person, under their station or among the spare and the absent.
import { get } from "../shared/api.js";
import { button, byId, fill, h, style } from "../shared/dom.js";
import { sentence } from "../shared/format.js";
import { complain } from "../shared/notices.js";
import { ask } from "../shared/question.js";
import { boardPath } from "../shared/session.js";
import { assign, markAbsent } from "./actions.js";
import { indexed } from "./line.js";

export const peopleAt = (line, number) => line.people.filter((own) => own.station === number);

function chip(line, person) {
  const { name, absent, work, skills } = person;
  const time = work !== null && `${line.time(work)} ${line.unit} for a piece`;
  // A click comes through the pointer's listener; this one is for the keyboard.
  return button(name, ({ detail }) => detail === 0 && askAbout(name), {
    key: `person:${name}`,
    "data-person": name,
    title: [absent ? `${name} is absent` : name, time, skills].filter(Boolean).join("\n"),
    is: { person: true, absent },
  });
}

/** The row under a station, with a gap for each worker who has no name yet. */
export function chipsAt(line, station) {
  const people = peopleAt(line, station.number);
  const open = station.tasks.length ? Math.max(0, station.workers - people.length) : 0;
  return h(
    "div.people",
    null,
    people.map((person) => chip(line, person)),
    Array.from({ length: open }, () => h("span.person.open", null, "nobody")),
  );
}

export function drawBench(line) {
  const off = peopleAt(line, null);
  const group = (kind, label, people, otherwise) =>
    h(
      "div",
      { "data-bench": kind },
      h("b", null, label),
      people.length ? people.map((person) => chip(line, person)) : h("span.soft", null, otherwise),
    );
  const [spare, absent] = [false, true].map((is) => off.filter((own) => own.absent === is));
  const missed = line.people.filter((own) => own.absent && own.station);
  const hint = missed.length ? "" : "drop somebody here";
  byId("bench").hidden = !line.people.length;
  fill(
    byId("bench"),
    group("spare", "Spare", spare, "nobody"),
    group("absent", "Absent", [...missed, ...absent], hint),
  );
}

export function askAbout(name) {
  const { absent, station, skills } = indexed().people.find((own) => own.name === name);
  const presence = {
    title: absent ? "Is back" : "Is absent",
    text: absent ? "A plan may count on them again." : "Re-plan then finds who covers for them.",
    action: () => markAbsent(name, !absent),
  };
  const leave = {
    title: "Take off the station",
    text: "Their place stays open.",
    action: () => assign(name, null),
  };
  ask(name, sentence(skills), station ? [presence, leave] : [presence]);
}

/** What a drag of this person does. The stations light up by how the person would do there. */
export function personDrag(name) {
  const line = indexed();
  let [aim, other, targets, isOver] = [null, "", new Map(), false];
  const columns = () => byId("stage").querySelectorAll("[data-station]");
  const light = (answer) => {
    targets = new Map(answer.targets.map((own) => [String(own.station), own]));
    for (const own of isOver ? [] : columns()) {
      own.dataset.verdict = targets.get(own.dataset.station)?.verdict ?? "barred";
    }
  };
  return {
    click: () => askAbout(name),
    start: () => get(boardPath("places"), { line: line.name, person: name }).then(light, complain),
    over(element) {
      aim?.classList.remove("aimed");
      aim = element?.closest("#stage [data-station], [data-bench]");
      aim?.classList.add("aimed");
      other = element?.closest("[data-person]")?.dataset.person ?? "";
      showHint(aim, targets.get(aim?.dataset.station));
    },
    end(isDropped) {
      isOver = true;
      aim?.classList.remove("aimed");
      showHint();
      for (const own of columns()) delete own.dataset.verdict;
      return isDropped && aim && dropOn(line, name, aim.dataset, other);
    },
  };
}

function dropOn(line, name, { bench, station }, other) {
  const person = line.people.find((own) => own.name === name);
  if (bench === "absent") return person.absent || markAbsent(name, true);
  if (bench) return person.absent ? markAbsent(name, false) : person.station && assign(name, null);
  return Number(station) === person.station || assign(name, Number(station), other);
}

function showHint(column, target) {
  const hint = byId("hint");
  hint.hidden = !target;
  if (!target) return;
  fill(hint, h("b", null, target.reasons[0]));
  hint.dataset.verdict = target.verdict;
  const { left, top } = column.getBoundingClientRect();
  const x = Math.max(8, Math.min(left, innerWidth - hint.offsetWidth - 8));
  style(hint, { left: `${x}px`, top: `${top - hint.offsetHeight - 4}px` });
}

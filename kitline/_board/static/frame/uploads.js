// Files that are dropped on the page or chosen in a dialog.
import { post, Refusal } from "../shared/api.js";
import { h } from "../shared/dom.js";
import { complain, dismiss, notify } from "../shared/notices.js";
import { ask } from "../shared/question.js";
import { send } from "../shared/session.js";
import { state } from "../shared/state.js";

/** A file's name and its content in Base64. */
const packed = (file) =>
  new Promise((resolve, reject) => {
    const refuse = (cause) => reject(new Refusal([`${file.name}: ${cause}.`], 400));
    const most = state.home.most_bytes;
    if (file.size > most) return refuse(`it is larger than the limit of ${most / 2 ** 20} MB`);
    const reader = new FileReader();
    reader.onload = () => resolve([file.name, reader.result.split("base64,")[1] ?? ""]);
    reader.onerror = () => refuse("it cannot be read");
    reader.readAsDataURL(file);
  });

async function upload(files, deliver) {
  try {
    notify([`Reading ${files.map((file) => file.name).join(", ")}…`]);
    await deliver({ files: await Promise.all(files.map(packed)) });
  } catch (error) {
    complain(error);
  }
}

export const openFiles = (files) =>
  upload(files, async (body) => {
    location.assign(`#${(await post("boards", body)).id}`);
    dismiss();
  });

/** `purpose` may have a `use` for the file, or the name of the one that it `replaces`. */
const addFiles = (files, purpose = {}) =>
  upload(files, async (body) => {
    await send("files", { ...body, ...purpose }, { independent: true });
    const { has_new_files: isNew, news } = state.view;
    const names = files.map((file) => file.name).join(", ");
    if (!isNew) notify([`The board has this version of ${names} already.`]);
    else notify(news, { headline: `Read ${names}`, lasting: state.tab !== "table" });
  });

/** Files that the open board has or misses go to it. About any other, the user is asked. */
export function offerFiles(files) {
  const { view } = state;
  if (!view) return openFiles(files);
  const belongs = ({ name }) =>
    view.files.includes(name) ||
    view.faults.some((fault) => fault.includes(`${name}: it is not among`));
  if (files.some(belongs)) return addFiles(files);
  const isScenario = (name) => /\.toml$/i.test(name);
  const isWhole = files.length > 1 || isScenario(files[0].name) || /\.zip$/i.test(files[0].name);
  const tables = [...new Set([view.source, ...view.files])].filter((name) => !isScenario(name));
  const newer = (isWhole ? [view.source] : tables).map((name) => ({
    title: `A newer version of ${name}`,
    text: "It replaces that file. Your plan, pins and choices stay.",
    action: () => addFiles(files, { replaces: name }),
  }));
  const second = [
    ["parts", "The parts list", "A row for each part, with its task."],
    ["crew", "The skill matrix", "Who can do what, and how fast: the people down or across."],
    ["precedence", "The precedence", "A row for each pair of an earlier and a later task."],
  ].map(([use, title, text]) => ({ title, text, action: () => addFiles(files, { use }) }));
  const other = {
    title: "Another line",
    text: "It gets a new board. This one stays on the first page.",
    action: () => openFiles(files),
  };
  const what = files.length > 1 ? `are these ${files.length} files` : `is ${files[0].name}`;
  ask(`What ${what}?`, "", [...newer, ...(isWhole ? [] : second), other]);
}

export function chooseFiles(then) {
  const onchange = ({ target }) => target.files.length && then([...target.files]);
  h("input", { type: "file", multiple: true, onchange }).click();
}

export function acceptDrops() {
  const mark = (isOver) => document.body.classList.toggle("dropping", isOver);
  addEventListener("dragover", (event) => {
    event.preventDefault();
    mark(event.dataTransfer.types.includes("Files"));
  });
  addEventListener("dragleave", (event) => event.relatedTarget || mark(false));
  addEventListener("drop", (event) => {
    event.preventDefault();
    mark(false);
    const files = [...event.dataTransfer.files];
    if (files.length) offerFiles(files);
  });
}

// Files that are dropped on the page or chosen in a dialog.
import { post, Refusal } from "../shared/api.js";
import { h } from "../shared/dom.js";
import { complain, dismiss, notify } from "../shared/notices.js";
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
    dismiss();
  } catch (error) {
    complain(error);
  }
}

export const openFiles = (files) =>
  upload(files, async (body) => location.assign(`#${(await post("boards", body)).id}`));

export const addFiles = (files) => upload(files, (body) => send("files", body));

export function chooseFiles(then) {
  const onchange = ({ target }) => target.files.length && then([...target.files]);
  h("input", { type: "file", multiple: true, onchange }).click();
}

/** A drop opens a new board, unless it brings a file that the open one has or misses. */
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
    const belongs = ({ name }) =>
      state.view?.files.includes(name) ||
      state.view?.faults.some((fault) => fault.includes(`${name}: it is not among`));
    if (files.length) (files.some(belongs) ? addFiles : openFiles)(files);
  });
}

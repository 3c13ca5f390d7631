// Files for the bot, dropped on its DM or picked from a dialog.

import { h } from "./dom.js";
import { notify, perform, state } from "./store.js";

// Above the bot's own limit, so that its refusal can be tried, and below the server's.
const MOST_MEGABYTES = 40;

export function attachButton() {
  const onchange = ({ target }) => {
    [...target.files].forEach(upload);
    target.value = ""; // or picking the same file again would be no change
  };
  const input = h("input.unseen", { id: "attach", type: "file", multiple: true, onchange });
  return h("label.button", {}, "Attach", input);
}

export function acceptDrops(target) {
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  target.addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  target.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    if (state.tab === "dm") [...event.dataTransfer.files].forEach(upload);
    else notify(`Drop files in your DM with ${state.screen.bot}.`, true);
  });
}

function upload(file) {
  if (file.size > MOST_MEGABYTES * 2 ** 20) {
    notify(`The sandbox takes files of up to ${MOST_MEGABYTES} MB.`, true);
    return;
  }
  const reader = new FileReader();
  reader.onerror = () => notify(`${file.name} cannot be read.`, true);
  reader.onload = () => {
    const content = reader.result.split("base64,")[1] ?? "";
    perform({ do: "upload", name: file.name, content });
  };
  reader.readAsDataURL(file);
}

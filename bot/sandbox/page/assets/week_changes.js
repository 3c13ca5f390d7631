// Changing the calendar, and the dialog that first asks when, or whether.

import { dialog } from "./dialog.js";
import { h } from "./dom.js";
import { go, perform, update } from "./store.js";

let asking = null;

export async function change(what, { key, at }, day, start) {
  const isDone = await perform({ do: "calendar", change: what, key, at, start });
  const date = (isDone && start?.slice(0, 10)) || day.date;
  if (!document.getElementById(`add-${date}`)) await go({ week: date });
  // The button that was pressed may have gone with its entry.
  if (document.activeElement === document.body) document.getElementById(`add-${date}`)?.focus();
}

export function askToAdd(day) {
  const when = { date: day.date, time: "10:00" };
  ask({ what: "add", verb: "Add", title: "Add a busy hour", entry: {}, day, when });
}

export function askToMove(entry, day) {
  const [date, time] = entry.start.split("T");
  const when = { date, time };
  ask({ what: "move", verb: "Move", title: `Move ${entry.title}`, entry, day, when });
}

export function askToDelete(entry, day) {
  ask({ what: "delete", verb: "Delete", title: `Delete ${entry.title}?`, entry, day });
}

function ask(question) {
  asking = { ...question, opener: document.activeElement };
  update();
}

export function weekDialog({ me }) {
  if (!asking) return null;
  const { what, verb, title, entry, day, when, opener } = asking;
  function dismiss() {
    asking = null;
    update();
    opener.focus();
  }
  function submit() {
    if (!document.querySelector("dialog.week-change form").reportValidity()) return;
    dismiss();
    change(what, entry, day, when && `${when.date}T${when.time}`);
  }
  const body = when
    ? h("div.when", {}, field(when, "date", "Day"), field(when, "time", `Start, ${me.city} time`))
    : h("p", {}, `It leaves everyone's calendar for ${day.label}.`);
  return dialog({ kind: "confirm week-change", title, submit, dismiss }, body, [
    h("button.button", { type: "button", onclick: dismiss }, "Cancel"),
    h("button.button", { class: when ? "primary" : "danger" }, verb),
  ]);
}

function field(when, type, label) {
  const id = `week-${type}`;
  const oninput = ({ target }) => void (when[type] = target.value);
  return h(
    "div.field",
    { key: type },
    h("label", { for: id }, label),
    h("input", { id, type, required: true, value: when[type], oninput }),
  );
}

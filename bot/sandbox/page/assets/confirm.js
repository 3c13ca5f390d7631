// The question that an element can ask before it acts.

import { dialog } from "./dialog.js";
import { h } from "./dom.js";
import { state, update } from "./store.js";
import { plain, text } from "./text.js";

export function confirmed(question) {
  return new Promise((resolve) => update({ confirming: { question, resolve } }));
}

export function confirmation() {
  if (!state.confirming) return null;
  const { question, resolve } = state.confirming;
  const answer = (isYes) => () => {
    update({ confirming: null });
    resolve(isYes);
  };
  const [submit, dismiss] = [answer(true), answer(false)];
  return dialog(
    { kind: "confirm", title: plain(question.title), submit, dismiss },
    h("p", {}, text(question.text)),
    [
      h("button.button", { type: "button", onclick: dismiss }, plain(question.deny)),
      h("button.button", { class: question.style ?? "primary" }, plain(question.confirm)),
    ],
  );
}

// The modal on top of the person's stack.

import { blocks } from "./blocks.js";
import { dialog } from "./dialog.js";
import { h } from "./dom.js";
import { perform } from "./store.js";

export function modal(stack, notice) {
  const [top, below] = [stack.at(-1), stack.at(-2)];
  const dismiss = () => perform({ do: "close", modal: top.id });
  const submit = () => top.submit && perform({ do: "submit", modal: top.id });
  const close = top.close ?? (below ? "Back" : "Close");
  return dialog(
    { kind: "modal", key: top.id, title: top.title, submit, dismiss },
    [blocks(top), notice],
    [
      below && h("span.hint", {}, `Opened from ${below.title}`),
      h("button.button", { type: "button", onclick: dismiss }, close),
      top.submit && h("button.button.primary", {}, top.submit),
    ],
  );
}

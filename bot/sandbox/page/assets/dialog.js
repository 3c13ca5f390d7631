// The frame that modals and confirmations share.

import { h } from "./dom.js";

export function dialog({ kind, key, title, dismiss, submit }, body, buttons) {
  const instead = (action) => (event) => {
    event.preventDefault();
    action();
  };
  const props = {
    key,
    class: kind,
    "aria-label": title,
    mounted: (element) => element.showModal(),
    // The key and not the cancel event, which a browser stops heeding after one refusal.
    onkeydown: (event) => void (event.key === "Escape" && instead(dismiss)(event)),
  };
  return h(
    "dialog",
    props,
    h(
      "form",
      { novalidate: true, onsubmit: instead(submit) },
      h("h2", {}, title),
      h("div.body", {}, body),
      h("footer", {}, buttons),
    ),
  );
}

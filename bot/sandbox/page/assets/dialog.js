// The frame that modals and confirmations share.

import { h } from "./dom.js";

export function dialog({ kind, key, title, dismiss, submit }, body, buttons) {
  function onsubmit(event) {
    event.preventDefault();
    submit();
  }
  const props = {
    key,
    class: kind,
    "aria-label": title,
    mounted: (element) => element.showModal(),
    onclose: dismiss, // by Escape
  };
  return h(
    "dialog",
    props,
    h(
      "form",
      { novalidate: true, onsubmit },
      h("h2", {}, title),
      h("div.body", {}, body),
      h("footer", {}, buttons),
    ),
  );
}

// The guests' mail, with what a mail program would let them do.

import { h } from "./dom.js";
import { perform, update } from "./store.js";

const drafts = new Map(); // by mail

export function mailbox(mails) {
  const none = h("p.empty", {}, "No mail yet. Put an address into a command to invite a guest.");
  const log = h("div", { role: "log" }, mails.length > 0 ? mails.map(mail) : none);
  return h("div.scroller", { key: "mail" }, log);
}

function mail(each) {
  const { key, link, answered } = each;
  const rsvp = (label, accepts) =>
    h("button.button", { onclick: () => perform({ do: "mail", key, accepts }) }, label);
  const page = { href: link, target: "_blank", rel: "noreferrer" };
  return h(
    "article.mail",
    { key },
    h("h3", {}, each.subject),
    h("p.hint", {}, `From ${each.from} to ${each.to} · ${each.time}`),
    h("p.text", {}, each.text),
    h(
      "div.actions",
      {},
      each.isInvitation && [rsvp("Accept", true), rsvp("Decline", false)],
      link && h("a.button", page, "Open their page"),
    ),
    answered && h("p.quote", {}, `Answered: ${answered}`),
    each.takesReply && replyBox(key),
  );
}

function replyBox(key) {
  const text = drafts.get(key) ?? "";
  function oninput({ target }) {
    drafts.set(key, target.value);
    update();
  }
  function onsubmit(event) {
    event.preventDefault();
    drafts.delete(key);
    perform({ do: "mail", key, text });
  }
  const placeholder = "Reply as the guest, such as: 1 yes, 2 no, 3 maybe";
  return h(
    "form",
    { onsubmit },
    h("input", { "aria-label": "Reply", placeholder, value: text, oninput }),
    h("button.button.primary", { disabled: !text.trim() }, "Send reply"),
  );
}

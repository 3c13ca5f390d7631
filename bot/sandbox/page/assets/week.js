// The person's week in the company's calendar, a row for each day.

import { h } from "./dom.js";
import { go } from "./store.js";
import { linkTo } from "./text.js";
import { askToAdd, askToDelete, askToMove, change } from "./week_changes.js";

const ANSWERS = { accepted: "yes", declined: "no", tentative: "maybe" };

export function week(calendar, me) {
  const turn = (label, sign, to) =>
    h("button.button", { key: label, "aria-label": label, onclick: () => go({ week: to }) }, sign);
  return h(
    "div.week",
    {},
    h(
      "div.turning",
      {},
      turn("Previous week", "‹", calendar.previous),
      turn("Next week", "›", calendar.next),
      h("h3", { "aria-live": "polite" }, calendar.title),
      h("span.hint", {}, `${me.city} time`),
    ),
    h("ol", { key: `${me.name}/${calendar.week}` }, calendar.days.map(day)),
  );
}

function day(each) {
  const { date, label, isToday, entries } = each;
  const adding = {
    id: `add-${date}`,
    "aria-label": `Add a busy hour on ${label}`,
    onclick: () => askToAdd(each),
  };
  return h(
    "li.day",
    { key: date, "data-day": date, "aria-current": isToday && "date" },
    h("h4", {}, label, isToday && h("span.hint", {}, " today")),
    h("button.link.add", adding, "+ Busy hour"),
    entries.length > 0 && h("div.entries", {}, entries.map((one) => entry(one, each))),
  );
}

function entry(each, day) {
  const { key, hours, title, kind, event } = each;
  return h(
    "article.entry",
    { key, class: `${event ? "event" : "own"} ${kind}`, "aria-label": `${title}, ${hours}` },
    h(
      "div.what",
      {},
      h("p", {}, h("span.hours", {}, hours), " ", h("strong", {}, title)),
      event && details(event),
    ),
    h("div.actions", {}, buttons(each, day)),
  );
}

function details({ host, isMine, repeats, place, link, guests, moreGuests }) {
  const guest = ({ name, response, isOptional }) => {
    const notes = [isOptional && "optional", ANSWERS[response]].filter(Boolean);
    return notes.length > 0 ? `${name} (${notes.join(", ")})` : name;
  };
  const names = [...guests.map(guest), moreGuests > 0 && `${moreGuests} more`].filter(Boolean);
  const facts = [
    isMine ? "You host" : `${host} hosts`,
    names.join(", "),
    place,
    repeats && "Repeats: a change here is for this date",
  ];
  const live = linkTo(link);
  return [
    h("p.hint", {}, facts.filter(Boolean).join(" · ")),
    link && h("p.call", {}, live ? h("a", live, link) : link),
  ];
}

function buttons(each, day) {
  const button = (label, onclick, more) =>
    h("button.button", { key: label, onclick, ...more }, label);
  if (!each.event) return button("Remove", () => change("remove", each, day));
  if (each.event.isMine) {
    return [
      button("Move", () => askToMove(each, day)),
      button("Delete", () => askToDelete(each, day), { class: "danger" }),
    ];
  }
  const pressedIf = (response) => ({ "aria-pressed": String(each.event.response === response) });
  return [
    button("Accept", () => change("accept", each, day), pressedIf("accepted")),
    button("Decline", () => change("decline", each, day), pressedIf("declined")),
  ];
}

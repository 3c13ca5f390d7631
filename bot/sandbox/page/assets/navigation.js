// Choosing whom to be, and where to look.

import { h } from "./dom.js";
import { go, perform, state } from "./store.js";

const TINTS = 6;

export function avatar(name) {
  return h("span.avatar", { class: `tint-${name.charCodeAt(0) % TINTS}` }, name[0]);
}

export function tabName({ id }, { bot }) {
  const names = { home: "App Home", calendar: "Calendar", mail: "Guests' mail" };
  return id === "dm" ? `DM with ${bot}` : (names[id] ?? id);
}

export function sidebar(screen) {
  const { people, me, tabs, shortcuts } = screen;
  const extras = people.filter(({ isLead }) => !isLead);
  const shortcut = ({ name, description }) => {
    const onclick = () => perform({ do: "shortcut", name });
    return h("button.shortcut", { title: description, onclick }, `+ ${name}`);
  };
  return h(
    "div.sidebar",
    {},
    h(
      "nav.tabs",
      { "aria-label": "Conversations" },
      h("h2", {}, "Conversations"),
      tabs.map((each) => tab(each, screen)),
      shortcuts.filter(({ type }) => type === "global").map(shortcut),
    ),
    h(
      "nav.people",
      { "aria-label": "Sample people" },
      h("h2", {}, "Switch person"),
      people.filter(({ isLead, name }) => isLead || name === me.name).map((p) => person(p, me)),
      extras.length > 0 && extrasMenu(extras),
    ),
  );
}

/** The mail is nobody's in the workspace, so choosing one of them leaves it. */
function seatTab() {
  return state.tab === "mail" ? "dm" : state.tab;
}

function unread(count) {
  return count > 0 && h("span.unread", { title: `${count} unread` }, String(count));
}

function tab(each, screen) {
  const props = {
    key: each.id,
    "data-tab": each.id,
    "aria-current": String(each.id === screen.tab),
    onclick: () => go({ tab: each.id }),
  };
  const label = h("span", {}, tabName(each, screen));
  const lock = each.kind === "private" && h("span.hint", {}, "private");
  return h("button", props, label, lock, unread(each.unread));
}

function person({ name, fullName, city, time, isAdmin, unread: count }, me) {
  const props = {
    key: name,
    "data-person": name,
    "aria-current": String(name === me.name),
    onclick: () => go({ person: name, tab: seatTab() }),
  };
  const details = h(
    "span.who",
    {},
    h("span", {}, fullName, isAdmin && h("span.hint", {}, " admin")),
    h("span.hint", {}, `${time} ${city}`),
  );
  return h("button", props, avatar(fullName), details, unread(count));
}

function extrasMenu(extras) {
  const option = ({ name, fullName, city, time, unread: count }) =>
    h("option", { value: name }, `${fullName}, ${time} ${city}`, count > 0 && ` (${count} unread)`);
  const onchange = ({ target }) => go({ person: target.value, tab: seatTab() });
  return h(
    "select",
    { id: "more-people", "aria-label": "More people", value: "", onchange },
    h("option", { value: "" }, `${extras.length} more people…`),
    extras.map(option),
  );
}

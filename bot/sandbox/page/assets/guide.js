// What to try, with the controls that Slack would not have.

import { compose } from "./composer.js";
import { h } from "./dom.js";
import { go, notify, perform } from "./store.js";

const SKIPS = { "1 hour": 1, "1 day": 24, "1 week": 168 };

export function guide(screen) {
  const hasCalendar = screen.tabs.some(({ id }) => id === "calendar");
  const toWeek = { id: "open-week", onclick: () => go({ tab: "calendar" }) };
  const openWeek = h("button.button", toWeek, "Open your week");
  const onclick = () => perform({ do: "others" });
  const others = h("button.button", { id: "others", onclick }, "Let the others answer");
  return h(
    "aside.guide",
    { "aria-label": "What to try" },
    h("h2", {}, "Try it"),
    h(
      "ol",
      {},
      step("Start a meeting", "Pick an example, then press Send.", examples(screen)),
      hasCalendar ? othersInvite(screen) : ownInvite(),
      step(
        "Hear from the rest",
        "If the bot then has a question for someone doubtful, press again.",
        others,
      ),
      hasCalendar &&
        step("Change your calendar", "Decline an event, or move one that you host.", openWeek),
      screen.tabs.some(({ id }) => id === "mail") && outsider(),
      step(
        "Skip the clock ahead",
        `It is ${screen.me.date} in ${screen.me.city}. Reminders and deadlines fall due.`,
        Object.entries(SKIPS).map(skip),
      ),
    ),
  );
}

function step(title, explanation, controls) {
  return h(
    "li",
    {},
    h("h3", {}, title),
    h("p.hint", {}, explanation),
    h("div.actions", {}, controls),
  );
}

function outsider() {
  const open = h("button.button", { onclick: () => go({ tab: "mail" }) }, "Open the guests' mail");
  return step("Answer from outside Slack", "Reply to a mail, or open the guest's page.", open);
}

function ownInvite() {
  const open = h("button.button", { onclick: () => go({ tab: "dm" }) }, "Open your DM");
  return step("Answer the invite", "Everyone gets the times by DM, in their own zone.", open);
}

/** A host whose calendar is known gets no invite. */
function othersInvite({ people, me }) {
  const others = people.filter(({ name }) => name !== me.name);
  const guest = others.find(({ unread }) => unread > 0) ?? others[0] ?? me;
  const onclick = () => go({ person: guest.name, tab: "dm" });
  return step(
    "Answer the invite",
    "The host's calendar answers for them. The others get the times by DM, in their own zone.",
    h("button.button", { onclick }, "Open an invitee's DM"),
  );
}

function examples(screen) {
  return screen.examples.map(({ label, text }) => {
    const line = `${screen.commands[0].command} ${text}`;
    async function onclick() {
      // A meeting's card belongs in a channel, and the first tab is one.
      if (["home", "dm", "calendar", "mail"].includes(screen.tab)) {
        await go({ tab: screen.tabs[0].id });
      }
      compose(line);
    }
    return h("button.button.example", { title: line, onclick }, label);
  });
}

function skip([label, hours]) {
  async function onclick() {
    if (await perform({ do: "skip", hours })) notify(`The clock has moved on ${label}.`);
  }
  return h("button.button", { "data-skip": hours, onclick }, `+${label}`);
}

// The page put together.

import { confirmation } from "./confirm.js";
import { conversation } from "./conversation.js";
import { draw, h } from "./dom.js";
import { guide } from "./guide.js";
import { modal } from "./modal.js";
import { sidebar } from "./navigation.js";
import { start, state } from "./store.js";
import { acceptDrops } from "./uploads.js";
import { weekDialog } from "./week_changes.js";

const OFFLINE = { text: "The sandbox has stopped. Run the demo again.", isProblem: true };
const root = document.getElementById("app");

function banner({ bot, me, mails }) {
  return h(
    "header.banner",
    {},
    h("h1", {}, `${bot} sandbox`),
    h("p.caveat", {}, "The real bot and sample people, in a local stand-in for Slack"),
    h("p", { id: "me" }, "You are ", h("strong", {}, mails ? "a sample guest" : me.fullName)),
  );
}

function notice() {
  const shown = state.isOffline ? OFFLINE : state.notice;
  if (!shown) return null;
  return h("p.notice", { role: "status", class: shown.isProblem && "problem" }, shown.text);
}

function redraw() {
  const { screen } = state;
  root.setAttribute("aria-busy", state.waiting > 0 || !screen);
  draw(
    root,
    screen && [banner(screen), sidebar(screen), conversation(screen), guide(screen)],
    // A modal covers everything outside it, so it has to carry the notice.
    screen?.modals.length > 0 ? modal(screen.modals, notice()) : notice(),
    confirmation(),
    screen && weekDialog(screen),
  );
}

acceptDrops(window);
start(redraw);

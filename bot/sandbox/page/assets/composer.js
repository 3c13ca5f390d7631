// The box in which a person types, with completion of /commands, @people and #channels.

import { h } from "./dom.js";
import { perform, state, update } from "./store.js";
import { attachButton } from "./uploads.js";

const MOST_MATCHES = 8;
const draft = { text: "", caret: 0, selected: 0, isDismissed: false };

export function compose(text, caret = text.length) {
  Object.assign(draft, { text, caret, selected: 0, isDismissed: false });
  update();
  const box = document.getElementById("composer");
  box?.focus();
  box?.setSelectionRange(caret, caret);
}

export function composer(screen) {
  const matches = completions(screen);
  const command = screen.commands[0]?.command;
  const box = h("textarea", {
    id: "composer",
    rows: 1,
    role: "combobox",
    "aria-label": "Message",
    "aria-controls": "completions",
    "aria-expanded": String(matches.length > 0),
    "aria-activedescendant": matches.length > 0 && `completion-${draft.selected}`,
    placeholder: command ? `Type ${command}…` : "Type a message",
    value: draft.text,
    oninput: follow,
    onkeyup: follow,
    onclick: follow,
    onblur: () => void (draft.isDismissed = true),
    onkeydown: (event) => onKey(event, matches),
  });
  const sending = { id: "send", disabled: !draft.text.trim(), onclick: send };
  return h(
    "div.composer",
    {},
    matches.length > 0 && h("ul", { id: "completions", role: "listbox" }, matches.map(completion)),
    state.thread && threadNote(),
    h(
      "div.line",
      {},
      box,
      screen.tab === "dm" && attachButton(),
      h("button.button.primary", sending, "Send"),
    ),
  );
}

function threadNote() {
  const leave = h("button.link", { onclick: () => update({ thread: null }) }, "Leave the thread");
  return h("p.hint", {}, `Replying to ${state.thread.author}. `, leave);
}

function follow({ target: { value: text, selectionStart: caret } }) {
  if (text === draft.text && caret === draft.caret) return;
  Object.assign(draft, { text, caret, selected: 0, isDismissed: false });
  update();
}

function wordAtCaret() {
  return /(?:^\/|(?<![\w@#])[@#])[\w.-]*$/.exec(draft.text.slice(0, draft.caret))?.[0];
}

function completions({ names, commands }) {
  const word = wordAtCaret()?.toLowerCase();
  if (!word || draft.isDismissed) return [];
  const all = [...commands.map((each) => [each.command, each.description]), ...names];
  const matches = all.filter(([name]) => name.startsWith(word));
  // Enter sends a name that is already whole.
  return matches.length === 1 && matches[0][0] === word ? [] : matches.slice(0, MOST_MATCHES);
}

function completion([name, about], index) {
  const props = {
    id: `completion-${index}`,
    role: "option",
    "aria-selected": String(index === draft.selected),
    onmousedown: (event) => event.preventDefault(), // the box keeps its focus
    onclick: () => complete(name),
  };
  return h("li", props, h("strong", {}, name), h("span.hint", {}, about));
}

function complete(name) {
  const before = `${draft.text.slice(0, draft.caret - wordAtCaret().length)}${name} `;
  compose(before + draft.text.slice(draft.caret).replace(/^[\w.-]* ?/, ""), before.length);
}

function onKey(event, matches) {
  const move = (step) => (draft.selected = (draft.selected + step) % matches.length);
  const pick = () => complete(matches[draft.selected][0]);
  const inMenu = {
    ArrowDown: () => move(1),
    ArrowUp: () => move(matches.length - 1),
    Enter: pick,
    Tab: pick,
    Escape: () => (draft.isDismissed = true),
  };
  const action = (matches.length > 0 ? inMenu : { Enter: send })[event.key];
  if (!action || event.shiftKey || event.isComposing) return;
  event.preventDefault();
  action();
  update();
}

async function send() {
  const { text } = draft;
  if (!text.trim()) return;
  compose("");
  document.querySelector(".scroller").scrollTop = 0; // its end: it is laid out from the bottom
  if (await perform({ do: "send", text, on: state.thread?.version })) update({ thread: null });
  else if (!draft.text) compose(text);
}

export function replyTo(message) {
  state.thread = message;
  compose(draft.text);
}

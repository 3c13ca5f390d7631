// The page's state, and its one line to the server.

const POLL_MS = 400;
const NOTICE_MS = 6000;
const address = new URLSearchParams(location.hash.slice(1));

export const state = {
  person: address.get("person") ?? "",
  tab: address.get("tab") ?? "",
  week: null, // a day of the week that the calendar shows; without one the server chooses
  screen: null, // as the server last drew it
  waiting: 0, // gestures that it has yet to answer
  isOffline: false,
  notice: null,
  errors: {}, // by modal and block
  answers: new Map(), // given to elements since they were drawn
  confirming: null,
  thread: null, // the message being replied to
};

let queue = Promise.resolve();
let onChange;

export function start(redraw) {
  onChange = redraw;
  perform({ do: "open" }).then(poll);
}

export function update(changes = {}) {
  Object.assign(state, changes);
  onChange();
}

export function go({ person = state.person, tab = state.tab, week = null }) {
  Object.assign(state, { person, tab, week, thread: null, notice: null });
  return perform({ do: "open" });
}

/** Resolves to whether it was carried out. */
export function perform(gesture) {
  update({ waiting: state.waiting + 1 });
  return exchange(gesture);
}

export function notify(text, isProblem = false) {
  const notice = { text, isProblem };
  update({ notice });
  setTimeout(() => state.notice === notice && update({ notice: null }), NOTICE_MS);
}

async function poll() {
  if (!state.waiting && !document.hidden) await exchange(null);
  setTimeout(poll, POLL_MS);
}

// One request at a time, so that keystrokes reach the server before the click that submits them.
function exchange(gesture) {
  const { person, tab, week } = state;
  const body = JSON.stringify({ person, tab, week, gesture });
  const reply = queue.then(() => fetchReply(body));
  queue = reply;
  return reply.then((answer) => receive(gesture, answer));
}

async function fetchReply(body) {
  try {
    const response = await fetch("screen", { method: "POST", body });
    if (response.ok) return await response.json();
    return { problem: `The sandbox could not do that (HTTP ${response.status}).` };
  } catch {
    return { isOffline: true };
  }
}

function receive(gesture, { screen, errors, notice, problem, isOffline = false }) {
  if (gesture) state.waiting -= 1;
  // A screen from before the latest gesture would undo what has been typed since.
  if (screen && !state.waiting) {
    Object.assign(state, { screen, person: screen.me.name, tab: screen.tab });
    state.week = screen.calendar?.week ?? null;
    const hash = `#${new URLSearchParams({ person: state.person, tab: state.tab })}`;
    if (location.hash !== hash) history.replaceState(null, "", hash);
  }
  if (problem || notice) notify(problem ?? notice, Boolean(problem));
  update({ isOffline, errors: { ...state.errors, ...errors } });
  return !problem && !isOffline;
}

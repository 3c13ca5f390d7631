// The middle of the page: a channel, the DM with the bot, its Home tab, the calendar or the mail.

import { blocks } from "./blocks.js";
import { composer, replyTo } from "./composer.js";
import { h } from "./dom.js";
import { mailbox } from "./mail.js";
import { avatar, tabName } from "./navigation.js";
import { perform } from "./store.js";
import { picture } from "./text.js";
import { week } from "./week.js";

export function conversation(screen) {
  const tab = screen.tabs.find(({ id }) => id === screen.tab);
  const key = `${screen.me.name}/${tab.id}`;
  const heading = h(
    "header",
    {},
    h("h2", {}, tabName(tab, screen)),
    h("span.hint", {}, about(tab, screen)),
  );
  if (screen.calendar) return h("main", {}, heading, week(screen.calendar, screen.me));
  if (screen.mails) return h("main", {}, heading, mailbox(screen.mails));
  if (tab.kind === "home") {
    const content = screen.home ? blocks(screen.home) : empty("The bot has put nothing here yet.");
    return h("main", {}, heading, h("div.home", { key }, content));
  }
  const messages = screen.messages.map((each) => message(each, screen));
  const log = h("div", { role: "log" }, messages.length > 0 ? messages : empty("No messages yet."));
  return h("main", {}, heading, h("div.scroller", { key }, log), composer(screen));
}

function about({ kind, members }, { me, calendar }) {
  if (calendar) return `${me.fullName}'s week, in a local stand-in for ${calendar.suite}`;
  if (kind === "mail") return "what people outside Slack get, in a local stand-in for mail";
  const seen = `as ${me.fullName} sees it in ${me.city}`;
  if (kind === "home" || kind === "im") return seen;
  return `${kind === "private" ? "private, " : ""}${members} people, ${seen}`;
}

function empty(words) {
  return h("p.empty", {}, words);
}

function message(each, screen) {
  const kinds = [each.isPrivate && "private", each.isReply && "reply"].filter(Boolean);
  return h(
    "article.message",
    { key: each.id, class: kinds.join(" ") },
    each.isBot ? h("img.avatar", { src: "icon.svg", alt: "" }) : avatar(each.author),
    h(
      "div",
      {},
      h(
        "header",
        {},
        h("strong", {}, each.author),
        h("span.hint", {}, each.time, each.isPrivate && " · only you see this"),
        !each.isPrivate && tools(each, screen),
      ),
      blocks(each),
      each.files.map(file),
    ),
  );
}

function tools(each, { shortcuts }) {
  const shortcut = ({ name, description }) => {
    const onclick = () => perform({ do: "shortcut", name, on: each.version });
    return h("button.link", { title: description, onclick }, name);
  };
  return h(
    "span.tools",
    {},
    h("button.link", { onclick: () => replyTo(each) }, "Reply"),
    shortcuts.filter(({ type }) => type === "message").map(shortcut),
  );
}

function file({ name, path, bytes, isImage }) {
  const size = bytes < 1000 ? `${bytes} bytes` : `${Math.round(bytes / 1000)} kB`;
  return [
    isImage && picture({ path, alt_text: name }),
    h(
      "a.file",
      { href: path, download: name },
      h("strong", {}, name),
      h("span.hint", {}, `Download, ${size}`),
    ),
  ];
}

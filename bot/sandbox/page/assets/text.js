// Text and pictures, from the spans that the server made of Slack's format.

import { h } from "./dom.js";

const TAGS = {
  bold: "strong",
  italic: "em",
  strike: "s",
  code: "code",
  pre: "code.pre",
  quote: "span.quote",
};

export function text(object) {
  return object?.spans.map(span);
}

export function plain(object) {
  return object?.spans.map((each) => each.text).join("");
}

/** The attributes of a link, or nothing if the address is not a web page's. */
export function linkTo(url) {
  return /^https?:\/\//i.test(url ?? "") && { href: url, target: "_blank", rel: "noreferrer" };
}

/** Only uploads are shown, so that the page loads nothing from elsewhere. */
export function picture({ path, alt_text: alt, image_url: url }) {
  if (path) return h("a.picture", { href: path, target: "_blank" }, h("img", { src: path, alt }));
  const link = linkTo(url);
  return h(link ? "a.absent" : "span.absent", link || {}, `Image: ${alt}`);
}

function span({ text: words, styles, url, mentions }) {
  const link = linkTo(url);
  let node = words;
  if (mentions) node = h("span.mention", {}, words);
  else if (link) node = h("a", link, words);
  return styles.reduceRight((inner, style) => h(TAGS[style], {}, inner), node);
}

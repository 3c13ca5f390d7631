// Block Kit's blocks. A place is a message, a modal or the Home tab.

import { h } from "./dom.js";
import { control, idOf } from "./elements.js";
import { state } from "./store.js";
import { picture, text } from "./text.js";

const BLOCKS = {
  header: (block) => h("h3", {}, text(block.text)),
  divider: () => h("hr", {}),
  context: (block, place) => h("div.context", {}, elements(block, place)),
  actions: (block, place) => h("div.actions", {}, elements(block, place)),
  image: (block) => h("figure", {}, h("figcaption", {}, text(block.title)), picture(block)),
  section,
  input,
};

export function blocks(place) {
  return h("div.blocks", {}, place.blocks.map((block) => BLOCKS[block.type](block, place)));
}

function elements(block, place) {
  return block.elements.map((each) => element(each, block, place));
}

function element(each, block, place) {
  if (each.type === "text") return h("span", {}, text(each));
  return each.type === "image" ? picture(each) : control(each, block, place);
}

function section(block, place) {
  const fields = block.fields?.map((field) => h("p", {}, text(field)));
  return h(
    "div.section",
    {},
    h("div", {}, block.text && h("p", {}, text(block.text)), fields && h("div.fields", {}, fields)),
    block.accessory && h("div.accessory", {}, element(block.accessory, block, place)),
  );
}

function input(block, place) {
  const id = idOf(block.element, block, place);
  const error = state.errors[place.id]?.[block.block_id];
  return h(
    "div.field",
    { key: id, class: error && "invalid", "data-block": block.block_id },
    h(
      "div",
      {},
      h("label", { id: `${id}-label`, for: id }, text(block.label)),
      block.optional && h("span.hint", {}, " (optional)"),
    ),
    control(block.element, block, place),
    error && h("p.error", { role: "alert", mounted: revealFirstError }, error),
    block.hint && h("p.hint", {}, text(block.hint)),
  );
}

function revealFirstError() {
  document.querySelector(".field.invalid").scrollIntoView({ block: "nearest" });
}

// Block Kit's interactive elements. Every answer is a list of strings, empty if there is none.

import { confirmed } from "./confirm.js";
import { h } from "./dom.js";
import { perform, state } from "./store.js";
import { linkTo, plain, text } from "./text.js";

// Without a maximum, a browser takes years of six digits.
const DATE = { type: "date", max: "9999-12-31" };
const DATE_AND_TIME = { type: "datetime-local", max: "9999-12-31T00:00" };

const ELEMENTS = {
  button,
  overflow,
  static_select: menu,
  users_select: menu,
  conversations_select: menu,
  multi_static_select: multiMenu,
  multi_users_select: multiMenu,
  multi_conversations_select: multiMenu,
  radio_buttons: (element, wiring) => boxes("radio", element, wiring),
  checkboxes: (element, wiring) => boxes("checkbox", element, wiring),
  datepicker: (_, wiring) => picker(DATE, wiring),
  datetimepicker: (_, wiring) => picker(DATE_AND_TIME, wiring),
  timepicker: (element, wiring) => [
    picker({ type: "time" }, wiring),
    element.timezone && h("span.hint", {}, `Time zone: ${element.timezone}`),
  ],
  plain_text_input: textBox,
  number_input: textBox,
};

export function idOf(element, block, place) {
  return encodeURIComponent(`${place.id ?? "home"}/${block.block_id}/${element.action_id}`);
}

export function control(element, block, place) {
  const id = idOf(element, block, place);
  // Once the bot redraws the place, it is the server that knows which answers were kept.
  const memory = `${state.screen.me.name}/${place.version}/${id}`;

  async function use(answer, byEnter = false) {
    if (element.confirm && !(await confirmed(element.confirm))) return false;
    state.answers.set(memory, answer);
    delete state.errors[place.id]?.[block.block_id];
    const key = [block.block_id, element.action_id];
    perform({ do: "use", on: place.version, key, answer, byEnter });
    return true;
  }

  const props = {
    id,
    "aria-label": block.label ? null : plain(element.placeholder ?? block.text),
    autofocus: element.focus_on_load,
  };
  const answer = state.answers.get(memory) ?? element.answer;
  return ELEMENTS[element.type](element, { props, answer, use });
}

function follow(url) {
  if (linkTo(url)) window.open(url, "_blank", "noreferrer");
}

function button(element, { use }) {
  const props = { class: element.style, "aria-label": element.accessibility_label };
  const link = linkTo(element.url);
  if (link && !element.confirm) {
    return h("a.button", { ...props, ...link, onclick: () => use() }, text(element.text));
  }
  const onclick = async () => (await use()) && follow(element.url);
  return h("button.button", { ...props, type: "button", onclick }, text(element.text));
}

function optionsOf(element) {
  return (element.option_groups ?? [element]).flatMap((group) => group.options);
}

function select(element, props, prompt, without = []) {
  const options = (group) =>
    group.options
      .filter(({ value }) => !without.includes(value))
      .map(({ value, text: label, description }) =>
        h("option", { key: value, value, title: plain(description) }, plain(label)),
      );
  const grouped = (group) => h("optgroup", { label: plain(group.label) }, options(group));
  return h(
    "select",
    props,
    h("option", { value: "" }, prompt),
    element.option_groups?.map(grouped) ?? options(element),
  );
}

function listed(value) {
  return value === "" ? [] : [value];
}

function overflow(element, { props, use }) {
  async function onchange({ target: { value } }) {
    const option = element.options.find((each) => each.value === value);
    if (option && (await use([value]))) follow(option.url);
  }
  const own = { class: "overflow", "aria-label": "More", value: "", onchange };
  return select(element, { ...props, ...own }, "…");
}

function menu(element, { props, answer, use }) {
  const own = { value: answer[0] ?? "", onchange: ({ target }) => use(listed(target.value)) };
  return select(element, { ...props, ...own }, plain(element.placeholder) ?? "Choose…");
}

function multiMenu(element, { props, answer, use }) {
  function chip(value) {
    const label = plain(optionsOf(element).find((option) => option.value === value)?.text);
    const onclick = () => use(answer.filter((each) => each !== value));
    const remove = { key: value, type: "button", "aria-label": `Remove ${label}`, onclick };
    return h("button.chip", remove, `${label} ×`);
  }
  const own = {
    value: "",
    disabled: answer.length >= (element.max_selected_items ?? Infinity),
    onchange: ({ target }) => use([...answer, ...listed(target.value)]),
  };
  const rest = select(element, { ...props, ...own }, plain(element.placeholder) ?? "Add…", answer);
  return h("div.chips", {}, answer.map(chip), rest);
}

function boxes(type, element, { props: { id, autofocus }, answer, use }) {
  function box({ value, text: label, description }, index) {
    const checked = answer.includes(value);
    const others = type === "radio" ? [] : answer.filter((each) => each !== value);
    const onchange = () => use(checked ? others : [...others, value]);
    return h(
      "label.box",
      {},
      h("input", { type, name: id, checked, onchange, autofocus: autofocus && index === 0 }),
      h("span", {}, text(label), description && h("span.hint", {}, "\n", text(description))),
    );
  }
  const role = type === "radio" ? "radiogroup" : "group";
  return h("div.boxes", { role, "aria-labelledby": `${id}-label` }, element.options.map(box));
}

function picker(kind, { props, answer, use }) {
  const onchange = ({ target }) => use(listed(target.value));
  return h("input", { ...props, ...kind, value: answer[0] ?? "", onchange });
}

function textBox(element, { props, answer, use }) {
  return h(element.multiline ? "textarea" : "input", {
    ...props,
    value: answer[0] ?? "",
    placeholder: plain(element.placeholder),
    inputmode: element.type === "number_input" && "decimal",
    autocomplete: "off",
    oninput: ({ target }) => use(listed(target.value)),
    onkeydown: (event) => {
      if (event.key !== "Enter" || event.isComposing || !element.tellsOnEnter) return;
      event.preventDefault();
      use(listed(event.target.value), true);
    },
  });
}

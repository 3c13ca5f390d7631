// Describes the page as plain objects, and edits the document to match. Editing in place keeps
// focus, scrolling and half-made clicks through a redraw. A string only ever becomes a text node.

const drawnFrom = new WeakMap();

/** `h("p.note", {title}, "text")`. Besides attributes and `on…` handlers, `props` may hold a `key`
 * that tells siblings apart, and `mounted`, which is called once the element is in the page. */
export function h(selector, props, ...children) {
  const [tag, ...classes] = selector.split(".");
  const className = [...classes, props.class].filter(Boolean).join(" ");
  return { tag, props: { ...props, class: className || null }, children: flat(children) };
}

export function draw(root, ...children) {
  const mounts = [];
  patchChildren(root, flat(children), mounts);
  for (const mount of mounts) mount();
}

function flat(children) {
  return children.flat(Infinity).filter(Boolean);
}

function identity(node) {
  return typeof node === "string" ? "#text" : `${node.tag} ${node.props.key ?? node.props.class}`;
}

function patchChildren(parent, children, mounts) {
  const spare = [...parent.childNodes];
  const kept = children.map((child) => {
    const index = spare.findIndex((node) => identity(drawnFrom.get(node)) === identity(child));
    return index < 0 ? null : spare.splice(index, 1)[0];
  });
  // Removing first means that the rest need not move, which would cost them their focus.
  for (const node of spare) node.remove();
  children.forEach((child, index) => {
    const node = kept[index] ?? create(child, mounts);
    if (parent.childNodes[index] !== node) parent.insertBefore(node, parent.childNodes[index]);
    patch(node, child, mounts);
  });
}

function create(child, mounts) {
  if (typeof child === "string") return document.createTextNode(child);
  const element = document.createElement(child.tag);
  if (child.props.mounted) mounts.push(() => child.props.mounted(element));
  return element;
}

function patch(node, child, mounts) {
  const before = drawnFrom.get(node);
  drawnFrom.set(node, child);
  if (typeof child === "string") {
    if (node.data !== child) node.data = child;
    return;
  }
  patchChildren(node, child.children, mounts); // first, since a menu's value needs its options
  for (const name of Object.keys({ ...before?.props, ...child.props })) {
    const value = child.props[name];
    if (name === "key" || name === "mounted") continue;
    if (name.startsWith("on") || name === "value" || name === "checked") {
      if (!before || node[name] !== value) node[name] = value;
    } else if (value !== before?.props[name]) {
      if (value == null || value === false) node.removeAttribute(name);
      else node.setAttribute(name, value === true ? "" : value);
    }
  }
}

// Views describe their elements afresh after each change, and `show` changes only what differs. So the focus, the
// scrolling and what is being typed all stay. Users' text becomes text nodes, never markup.

const SVG = "http://www.w3.org/2000/svg";
const SVG_TAGS = new Set(["svg", "path", "circle", "g"]);
const LIVE_PROPERTIES = new Set(["value", "checked"]);

// `tag` may end in classes, as in "button.primary". An element with a `key` is kept when its siblings come and go.
export function h(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const names = [...classes, attributes.class].filter(Boolean).join(" ");
  return { name, attributes: { ...attributes, class: names || null }, children };
}

export function show(parent, ...described) {
  const children = described.flat(Infinity).filter((child) => child || child === 0);
  const old = new Map([...parent.childNodes].map((node) => [node.identity, node]));
  const counts = new Map();
  const nodes = children.map((child) => {
    const kind = typeof child === "object" ? `${child.name} ${child.attributes.type} ${child.attributes.key}` : "";
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
    const identity = `${counts.get(kind)} ${kind}`;
    const node = old.get(identity) ?? Object.assign(create(child), { identity });
    old.delete(identity);
    return node;
  });
  old.forEach((node) => node.remove());
  let next = parent.firstChild;
  nodes.forEach((node, index) => {
    if (node === next) next = node.nextSibling;
    else parent.insertBefore(node, next);
    update(node, children[index]);
  });
}

function create({ name }) {
  if (!name) return document.createTextNode("");
  return SVG_TAGS.has(name) ? document.createElementNS(SVG, name) : document.createElement(name);
}

function update(node, described) {
  if (typeof described !== "object") return void (node.data === String(described) || (node.data = described));
  const { attributes, children } = described;
  if (!attributes.isUnmanaged) show(node, children);
  for (const name of Object.keys({ ...node.described, ...attributes })) {
    const value = attributes[name];
    if (name.startsWith("on")) node[name] = value;
    else if (LIVE_PROPERTIES.has(name)) setUnlessTyping(node, name, value ?? "");
    else if (name === "key" || value === node.described?.[name]) continue;
    else if (value == null || (value === false && !name.startsWith("aria-"))) node.removeAttribute(name);
    else node.setAttribute(name, value === true && !name.startsWith("aria-") ? "" : value);
  }
  node.described = attributes;
}

function setUnlessTyping(node, name, value) {
  if (!node.isTyping || node !== document.activeElement) node[name] = value;
}

addEventListener("input", ({ target }) => (target.isTyping = true), true);
addEventListener("change", ({ target }) => (target.isTyping = false), true);

// The controls and small pictures that several steps use.

import { isDark, readable } from "../common.js";
import { partColour } from "../shapes.js";
import { h } from "./dom.js";

const ICONS = {
  add: "M12 5v14M5 12h14",
  back: "M19 12H5m6-6l-6 6 6 6",
  check: "M5 12.5l4.5 4.5L19 7.5",
  close: "M6 6l12 12M18 6L6 18",
  colours: "M12 3a9 9 0 100 18 9 9 0 000-18zv18M12 8h8M12 12h9M12 16h8",
  download: "M12 4v11m-5-4.5l5 5 5-5M5 20h14",
  file: "M7 3h7l5 5v13H7a2 2 0 01-2-2V5a2 2 0 012-2zm6.5 0v5.5H19",
  fit: "M4 9V4h5M20 9V4h-5M4 15v5h5m11-5v5h-5",
  flip: "M12 3v18M8.5 7L3 17h5.5zm7 0L21 17h-5.5z",
  lift: "M12 15V4M7 8.5l5-5 5 5M4 15v5h16v-5",
  lock: "M6 11h12v9H6zm2.5 0V7.5a3.5 3.5 0 017 0V11",
  minus: "M5 12h14",
  next: "M5 12h14m-6-6l6 6-6 6",
  play: "M8 5l11 7-11 7z",
  redo: "M15 5l5 5-5 5m5-5H10a5 5 0 000 10h3",
  stop: "M7 7h10v10H7z",
  turnLeft: "M4 4v5h5M4.5 9A8 8 0 114 13",
  turnRight: "M20 4v5h-5m4.5 0a8 8 0 10.5 4",
  undo: "M9 5l-5 5 5 5m-5-5h10a5 5 0 010 10h-3",
  upload: "M12 16V5m-5 4.5l5-5 5 5M5 20h14",
  warning: "M12 4l9 16H3zm0 6v4.5m0 2.5v.3",
};

export const icon = (name) => h("svg.icon", { viewBox: "0 0 24 24", "aria-hidden": true }, h("path", { d: ICONS[name] }));

export const button = (text, onclick, { icon: name, ...attributes } = {}) =>
  h("button", { type: "button", key: attributes.id, onclick, ...attributes }, name && icon(name), text);

export const iconButton = (name, label, onclick, attributes = {}) =>
  button("", onclick, { icon: name, class: "bare", "aria-label": label, title: label, ...attributes });

// `onchange` hears a number, or undefined once the field is emptied.
export function numberInput(value, onchange, attributes = {}) {
  const change = ({ target }) => {
    if (target.reportValidity()) onchange(target.value === "" ? undefined : target.valueAsNumber);
  };
  const shown = value == null ? "" : Number(value.toPrecision(10));
  return h("input", { type: "number", step: "any", value: shown, onchange: change, ...attributes });
}

export const textInput = (value, onchange, attributes = {}) =>
  h("input", { type: "text", value, onchange: ({ target }) => onchange(target.value.trim()), ...attributes });

export const checkbox = (checked, onchange, attributes = {}) =>
  h("input", { type: "checkbox", checked, onchange: ({ target }) => onchange(target.checked), ...attributes });

// Each choice is [value, text], and its value may be anything that JSON can hold.
export function select(value, choices, onchange, attributes = {}) {
  const options = choices.map(([choice, text]) => h("option", { value: JSON.stringify(choice) }, text));
  const change = ({ target }) => onchange(JSON.parse(target.value));
  return h("select", { value: JSON.stringify(value), onchange: change, ...attributes }, options);
}

export const field = (label, control, help) =>
  h("label.field", {}, h("span", {}, label), control, help && h("small", {}, help));

export const toggle = (label, help, control) =>
  h("label.toggle", {}, control, h("span", {}, h("b", {}, label), help && h("small", {}, help)));

export const card = (title, attributes, ...children) =>
  h("section.card", { key: title, ...attributes }, h("h2", {}, title), children);

export const capitalised = (text) => text.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());

// A sentence that starts with a file's name keeps its case. What the engine sets in backticks is shown as code.
function sentence(text) {
  const pieces = (/^\S+\.\S/.test(text) ? text : capitalised(text)).split("`");
  return pieces.length % 2 ? pieces.map((piece, index) => (index % 2 ? h("code", {}, piece) : piece)) : pieces.join("`");
}

// Advice to give one of these flags is left out: the page has a control for it close by.
const FLAGS_ON_THE_PAGE = /= help: .*`--(cut-layers|mark-layers|ignore-layers|skip-broken|pairs|frame|drawing-units|sheet)\b/;

// `kind` is "error", "warning" or "good".
export function notice(kind, { message, details }, ...more) {
  // Notes read as sentences. An excerpt of a file keeps its columns.
  const lines = (details ?? "").split("\n").filter((line) => !FLAGS_ON_THE_PAGE.test(line) && !line.includes("= the lines of "));
  const isExcerpt = (line) => /^\s*(\d* \||-->.*:\d+$)/.test(line);
  const excerpt = lines.filter(isExcerpt).join("\n");
  const notes = lines.filter((line) => /^\s*= /.test(line)).map((line) => h("small", {}, sentence(line.replace(/^\s*= (help: )?/, ""))));
  const text = h("div", {}, h("p", {}, sentence(message)), excerpt && h("pre", {}, excerpt), notes, more);
  return h("div.notice", { class: kind }, icon(kind === "good" ? "check" : "warning"), text);
}

export const pathData = (lines, ending = "") =>
  lines.map((line) => `M${line.map(([x, y]) => `${x} ${-y}`).join("L")}${ending}`).join("");

// With room of this share of its longer side around it.
export function viewBox({ left, bottom, right, top }, share) {
  const room = share * Math.max(right - left, top - bottom) || 1;
  return `${left - room} ${-top - room} ${right - left + 2 * room} ${top - bottom + 2 * room}`;
}

// Of a part with its index, or of a stock.
export function thumbnail(owner, index) {
  owner.pathData ??= [pathData(owner.rings, "Z"), pathData((owner.lines ?? []).map(([, points]) => points))];
  const fill = index == null ? null : partColour(index, ...(isDark() ? [36, 70] : [48, 80]));
  const [shape, lines] = owner.pathData;
  const attributes = { viewBox: viewBox(owner.bounds, 0.04), "aria-hidden": true, class: fill ? null : "stock" };
  return h("svg.thumbnail", attributes, h("path", { d: shape, fill }), lines && h("path.marks", { d: lines }));
}

const rounded = (length) => readable(Number(length.toPrecision(5)));

export const sizeText = ({ bounds }, units) =>
  `${rounded(bounds.right - bounds.left)} × ${rounded(bounds.top - bounds.bottom)} ${units}`;

export const link = (step, text, attributes = {}) => h("a.button", { href: `#${step}`, ...attributes }, text, icon("next"));

export const emptyState = (title, text, ...more) => h("div.empty", {}, h("h2", {}, title), h("p", {}, text), more);

// One file: what is wrong with it, and for a drawing, its lines and how each layer and colour was read.

import { counted, get } from "../common.js";
import { boundsOf } from "../shapes.js";
import { h } from "./dom.js";
import { act, changeSetup, store } from "./store.js";
import { button, checkbox, field, notice, numberInput, pathData, select, toggle, viewBox } from "./widgets.js";

const ROLES = { cut: "Cut", mark: "Mark", ignore: "Ignore" };
const UNITS = [[null, "As the file says"], ["mm", "Millimetres"], ["cm", "Centimetres"], ["m", "Metres"], ["in", "Inches"]];
const FRAMES = [[null, "Judged by its looks"], [true, "A frame"], [false, "A part"]];
const SWITCHES = [
  ["allow_open", "Accept gaps", "They stay uncut"],
  ["skip_broken", "Skip what is broken", "It is not cut"],
  ["split", "Split outlines", "Lines right across one divide it into parts"],
  ["pairs", "Left and right pairs", "Half of a garment's pieces are mirrored"],
  ["keep_identical", "Keep twins apart", "Identical shapes stay separate parts"],
];
const DECIMAL_MARKS = [[null, "Found from the file"], [".", "A point"], [",", "A comma"]];
const MOST_ROWS = 200;

// The drawing last asked for: { name, reading, drawing }.
let loaded = {};
let highlighted = null;

function drawingOf(name) {
  const { reading } = store.state;
  if (loaded.name !== name || loaded.reading !== reading) {
    const asked = (loaded = { name, reading, drawing: loaded.name === name ? loaded.drawing : null });
    get("drawing", { name }).then((drawing) => {
      asked.drawing = drawing && {
        ...drawing,
        bounds: boundsOf([...drawing.rows.flatMap((row) => row.lines), drawing.places]),
        rows: drawing.rows.map((row) => ({ ...row, pathData: pathData(row.lines) })),
      };
      store.render();
    }, () => {});
  }
  return loaded.drawing;
}

export function inspector({ name, error, warnings, isDrawing }) {
  const drawing = isDrawing && drawingOf(name);
  const notices = [error && notice("error", error), warnings.map((warning) => notice("warning", warning))];
  const isList = /\.(csv|tsv|txt|xls[xmb]?|ods)$/i.test(name);
  if (!isDrawing && !isList && !error && !warnings.length) return null;
  const choices = store.state.setup.edits.files[name]?.import ?? {};
  const set = (key, value) => changeSetup(({ edits }) => (edits.files[name] = { import: { ...edits.files[name]?.import, [key]: value } }));
  const forget = () => changeSetup(({ edits }) => delete edits.files[name]);
  const switchFor = ([key, label, help]) =>
    toggle(label, help, checkbox(Boolean(choices[key]), (isOn) => set(key, isOn || undefined), { name: key }));
  // A switch is in plain view while it is on, or while a message names its flag.
  const advice = [error, ...warnings].map((diagnostic) => diagnostic?.details).join();
  const isUrgent = ([key]) => choices[key] || advice.includes(`--${key.replaceAll("_", "-")}`);
  const remedies = SWITCHES.filter(isUrgent).map(switchFor);
  const choice = (label, key, options) => field(label, select(choices[key] ?? null, options, (value) => set(key, value ?? undefined)));
  const units = choice("Its numbers mean", "drawing_units", UNITS);
  return h("section.card", { key: name, id: "inspector" },
    h("div.title", {}, h("h2", {}, name), Object.keys(choices).length > 0 && button("Read as at first", forget, { icon: "undo" })),
    notices,
    isList && h("div.row.narrow", {}, units, choice("Its decimal mark is", "decimal_mark", DECIMAL_MARKS)),
    isDrawing && h("div.inspection", {},
      drawing?.rows.length ? picture(drawing) : h("div.sketch"),
      h("div", {},
        drawing?.rows.length > 0 && layerTable(name, drawing),
        remedies.length > 0 && h("div.row.even", { key: "remedies" }, remedies),
        h("div.row", { key: "choices" }, units, choice("An outline around others is", "frame", FRAMES)),
        h("details", {}, h("summary", {}, "More ways to read it"), h("div.options", {},
          SWITCHES.filter((entry) => !isUrgent(entry)).map(switchFor),
          field("Close gaps up to", numberInput(choices.join_tolerance, (width) => set("join_tolerance", width), { min: 0 })))))));
}

function picture({ rows, places, bounds }) {
  const radius = 0.035 * Math.max(bounds.right - bounds.left, bounds.top - bounds.bottom);
  const isDimmed = (row) => highlighted !== null && row.selector !== highlighted;
  const key = [...Object.entries(ROLES), ["doubtful", "Doubtful"]].filter(([role]) => rows.some((row) => row.role === role));
  return h("figure.sketch", {},
    h("svg", { viewBox: viewBox(bounds, 0.05), role: "img", "aria-label": "The lines of the drawing" },
      rows.map((row) => h("path", { d: row.pathData, class: `${row.role} ${isDimmed(row) ? "dimmed" : ""}` })),
      places.map(([x, y]) => h("circle.place", { cx: x, cy: -y, r: radius }))),
    h("figcaption", {}, key.map(([role, text]) => h("span", { class: role }, text)), places.length > 0 && h("span.place", {}, "Broken here")));
}

function layerTable(file, { rows }) {
  const highlight = (selector) => () => {
    highlighted = selector;
    store.render();
  };
  const row = ({ layer, colour, stroke, count, readAs, selector, role }) => {
    const choice = ([wanted, text]) => button(text, () => act({ layer: { file, selector, role: wanted } }), {
      "aria-pressed": wanted === role,
      "aria-label": `${text} ${layer} ${colour}`,
    });
    const pointing = { onpointerenter: highlight(selector), onpointerleave: highlight(null) };
    return h("tr", { key: selector, class: role, ...pointing },
      h("th", { scope: "row" }, h("div.named", {},
        h("svg.swatch", { viewBox: "-5 -5 10 10", "aria-hidden": true }, h("circle", { r: 4.5, fill: colour })),
        h("span", {}, h("b", {}, layer === "0" ? colour : layer), h("small", {}, `${counted(count, `${stroke} line`)} · ${readAs.join(", ") || "not used"}`)))),
      h("td", {}, h("div.segments", { role: "group" }, Object.entries(ROLES).map(choice))));
  };
  return h("div.layers", {}, h("table.list", {},
    h("thead", {}, h("tr", {}, h("th", { scope: "col" }, "Layer, and how its lines were read"), h("th", { scope: "col" }, "Treat as"))),
    h("tbody", {}, rows.slice(0, MOST_ROWS).map(row))),
  rows.length > MOST_ROWS && h("p.hint", {}, `and ${rows.length - MOST_ROWS} more`));
}

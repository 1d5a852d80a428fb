// The last step: downloads.

import { counted, element } from "../common.js";
import { h } from "./dom.js";
import { section } from "./nest.js";
import { enqueue, request, store } from "./store.js";
import { button, checkbox, icon, link, notice, toggle } from "./widgets.js";

// The first of each group are shown at once. A format that is not described here comes last.
const FOR_MACHINES = {
  "cut.dxf": ["Cut file, DXF", "Only what the tool follows"],
  "cut.svg": ["Cut file, SVG", "The same, by colour"],
  "cut.pdf": ["Cut file, PDF", "The same, a page for each sheet"],
  "cut.plt": ["Cut file, HPGL", "The same, for a knife cutter"],
  dxf: ["Drawing, DXF", "With the stock and the names"],
  plt: ["Marker, HPGL", "With names, for a plotter"],
  "full.pdf": ["Full size, PDF", "With names, at true scale"],
};
const FOR_PEOPLE = {
  pdf: ["Cutting plans", "Diagrams, steps and totals"],
  "labels.pdf": ["Labels", "One for each part"],
  html: ["Report", "To read in a browser"],
  svg: ["Picture", "All sheets, with a legend"],
  csv: ["Table", "The saw cuts, or else the placements"],
  "placements.csv": ["Placements", "Where each part lies"],
  json: ["Layout", "For programs, and for its offcuts"],
};
const SHOWN_AT_ONCE = 2;

// Null until the user has chosen.
let wantsApart = null;

function download(format, apart = false) {
  return enqueue(async () => {
    const response = await request(`download?${new URLSearchParams({ format, apart })}`);
    const name = decodeURIComponent(response.headers.get("Content-Disposition").split("UTF-8''")[1]);
    const href = URL.createObjectURL(await response.blob());
    element("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}

function tile(format, [title, text], disabled, apart) {
  const words = h("span", {}, h("b", {}, title), h("small", {}, text));
  const attributes = { class: "download", "data-format": format, disabled };
  return button([icon("download"), words, h("code", {}, `.${format}`)], () => download(format, apart), attributes);
}

function group(formats, disabled, apart) {
  const tiles = Object.entries(formats).map(([format, about]) => tile(format, about, disabled, apart));
  return [tiles.slice(0, SHOWN_AT_ONCE), h("details", {}, h("summary", {}, "More formats"), tiles.slice(SHOWN_AT_ONCE))];
}

function verdict({ refusal, layout, isNesting }) {
  if (isNesting) return notice("warning", { message: "The search is still running." });
  if (refusal) return layout?.faults.length ? [notice("error", { message: refusal.message }), link("adjust", "See why")] : notice("warning", refusal);
  const { placed, unplaced, used } = layout.figures;
  return [
    notice("good", { message: "Checked against every rule" }, h("small", {}, `${counted(placed, "part")} on ${used}`)),
    unplaced > 0 && store.job.objective !== "max-value" && notice("warning", { message: `The files will lack ${counted(unplaced, "unplaced part")}` }),
    layout.cautions.map((caution) => notice("warning", caution)),
  ];
}

export function keepPanel() {
  const { state, catalogue } = store;
  const disabled = Boolean(state.refusal) || state.isNesting;
  const hasSheets = state.layout?.picture.sheets.length > 1;
  const others = catalogue.formats.filter((format) => format !== "zip" && !FOR_MACHINES[format] && !FOR_PEOPLE[format]);
  const forPeople = { ...FOR_PEOPLE, ...Object.fromEntries(others.map((format) => [format, [format, ""]])) };
  // One file with several materials would not tell the machine which is which.
  const isApart = wantsApart ?? new Set(state.layout?.picture.sheets.map((sheet) => sheet.material)).size > 1;
  const setApart = (isOn) => {
    wantsApart = isOn;
    store.render();
  };
  return [
    h("section", { key: "verdict", id: "verdict" }, verdict(state)),
    section("For the machine",
      hasSheets && toggle("A file for each sheet", "", checkbox(isApart, setApart, { id: "apart" })),
      group(FOR_MACHINES, disabled, isApart && hasSheets)),
    section("For the shop", group(forPeople, disabled, false)),
    section("For later",
      tile("zip", ["The whole job", "Its files, your changes and the layout"], Boolean(state.obstacle) || state.isNesting, false),
      !state.obstacle && h("details", {}, h("summary", {}, "The command that repeats it"), h("pre.command", { tabindex: 0 }, state.command))),
  ];
}

// The first step: the files, and the parts that they give.

import { counted, readable } from "../common.js";
import { h } from "./dom.js";
import { inspector } from "./inspector.js";
import { act, changeSetup, edit, pickFiles, store } from "./store.js";
import { button, checkbox, icon, iconButton, link, notice, numberInput, select, sizeText, textInput, thumbnail } from "./widgets.js";

const PAGE = 100;
const TURNS = [
  [[0], "None"],
  [[0, 180], "Half turns"],
  [[0, 90, 180, 270], "Quarter turns"],
  [[0, 45, 90, 135, 180, 225, 270, 315], "Steps of 45°"],
  ["any", "Any angle"],
];

// The file that is looked at: null for all of them, and undefined until the user has chosen.
let chosenName;
let filter = "";
let rowCount = PAGE;

export const copyCount = (parts) => parts.reduce((sum, part) => sum + part.quantity, 0);

export function materialList() {
  const names = new Set([...store.job.parts, ...store.job.stock].map((owner) => owner.material).filter(Boolean));
  return h("datalist", { id: "materials" }, [...names].map((value) => h("option", { value })));
}

export function partsStep() {
  const { state, job } = store;
  const files = state.files.filter((file) => file.isInput || !state.setup.edits.stock.some((entry) => entry.file === file.name));
  if (!files.length) {
    chosenName = undefined;
    return welcome();
  }
  // A file that needs attention opens by itself, and stays open while it is being settled.
  if (chosenName === undefined) chosenName = files.find((file) => file.error)?.name;
  const chosen = files.find((file) => file.name === chosenName) ?? (files.length === 1 ? files[0] : null);
  const isBetweenFiles = !job && !files.some((file) => file.error);
  return [
    h("aside", {},
      h("div.title", {}, h("h2", {}, "Files"), button("Add", () => pickFiles("parts"), { icon: "add", id: "add-files" })),
      h("ul.files", {}, files.length > 1 && allFilesRow(chosen), files.map((file) => fileRow(file, chosen))),
      h("p.hint", {}, "Drop more files anywhere on this page.")),
    h("div.content", {},
      isBetweenFiles && notice("error", state.obstacle),
      chosen && inspector(chosen),
      job && table(job, files.length > 1 ? chosen : null),
      job && h("div.onward", { key: "onward" }, link("stock", "Stock and rules", { class: "primary" }))),
  ];
}

function welcome() {
  const kinds = [
    ["Drawings", "DXF and SVG, with their holes, engraving and garment pieces"],
    ["Cut lists", "CSV, Excel and OpenDocument, with materials and edge banding"],
    ["Jobs", "YAML and JSON, together with the drawings that they name"],
  ];
  return h("div.welcome", { key: "welcome" },
    icon("upload"),
    h("h2", {}, "Drop your parts here"),
    h("p", {}, "They stay on this computer."),
    button("Choose files", () => pickFiles("parts"), { class: "primary large", id: "add-files" }),
    h("dl", {}, kinds.map(([kind, text]) => h("div", {}, h("dt", {}, kind), h("dd", {}, text)))));
}

function choose(name) {
  chosenName = name;
  rowCount = PAGE;
  store.render();
}

function allFilesRow(chosen) {
  const text = h("span", {}, h("b", {}, "All files"), h("small", {}, counted(copyCount(store.job?.parts ?? []), "part")));
  return h("li", { key: "/" }, button(text, () => choose(null), { icon: "fit", "aria-pressed": !chosen }));
}

function fileRow(file, chosen) {
  const { name, error, warnings } = file;
  const count = copyCount(store.job?.parts.filter((part) => part.file === name) ?? []);
  const remarks = [count ? counted(count, "part") : file.isNamedByAnother && !warnings.length && "named by another file", warnings.length && counted(warnings.length, "warning")];
  const text = h("span", {}, h("b", { title: name }, name), h("small", {}, error ? "cannot be read" : remarks.filter(Boolean).join(" · ")));
  const mood = error ? "bad" : warnings.length ? "doubtful" : null;
  return h("li", { key: name, class: mood },
    button(text, () => choose(name), { icon: mood ? "warning" : "file", "aria-pressed": file === chosen, "data-file": name }),
    iconButton("close", `Remove ${name}`, () => act({ remove: name })));
}

function turnsSelect(rotations, onchange, attributes) {
  const isUsual = TURNS.some(([angles]) => String(angles) === String(rotations));
  const own = isUsual ? [] : [[rotations, rotations ? rotations.map((angle) => `${readable(angle)}°`).join(", ") : "mixed"]];
  return select(rotations, [...own, ...TURNS], (chosen) => chosen && onchange(chosen), attributes);
}

// The controls for one part, or for several at once.
function controls(parts, name) {
  const common = (key) => (parts.every((part) => String(part[key]) === String(parts[0][key])) ? parts[0][key] : null);
  const set = (key) => (value) => changeSetup(({ edits }) => parts.forEach(({ id }) => edit(edits.parts, id, { [key]: value })));
  const about = (what, key) => ({
    "aria-label": `${what} of ${name}`,
    placeholder: parts.some((part) => part[key] !== parts[0][key]) ? "mixed" : "any",
  });
  return [
    numberInput(common("quantity"), set("quantity"), { ...about("Quantity", "quantity"), min: 0, step: 1 }),
    turnsSelect(common("rotations"), set("rotations"), { "aria-label": `Turns of ${name}` }),
    checkbox(common("mirror") === true, set("mirror"), { "aria-label": `Allow mirroring of ${name}` }),
    textInput(common("material"), (text) => set("material")(text || null), { ...about("Material", "material"), list: "materials" }),
    numberInput(common("priority"), set("priority"), about("Priority", "priority")),
  ].map((control) => h("td", {}, control));
}

function table(job, file) {
  const isWanted = (part) => `${part.id} ${part.material ?? ""}`.toLowerCase().includes(filter.toLowerCase());
  const all = [...job.parts.entries()].filter(([, part]) => !file || part.file === file.name);
  const listed = all.filter(([, part]) => all.length <= 8 || isWanted(part));
  if (!all.length) return null;
  const parts = listed.map(([, part]) => part);
  const row = ([index, part]) => {
    const holes = part.rings.length > 1 && counted(part.rings.length - 1, "hole");
    const facts = [sizeText(part, job.units), holes, part.lines.length && counted(part.lines.length, "mark"), part.hasGrain && "grain"];
    return h("tr", { key: part.id, class: part.quantity ? null : "off" },
      h("th", { scope: "row" }, h("div.named", {}, thumbnail(part, index), h("span", {}, h("b", {}, part.id), h("small", {}, facts.filter(Boolean).join(" · "))))),
      controls([part], part.id));
  };
  const find = ({ target }) => {
    filter = target.value;
    store.render();
  };
  const showMore = () => {
    rowCount += 5 * PAGE;
    store.render();
  };
  const headings = ["Part", "Quantity", "Turns", "Mirror", "Material", "Priority"];
  return h("section.card", { key: "table" },
    h("div.title", {},
      h("h2", {}, counted(copyCount(parts), "part"), h("span", {}, ` of ${counted(parts.length, "kind")}`)),
      all.length > 8 && h("input", { type: "search", placeholder: "Find a part or a material", "aria-label": "Find a part", value: filter, oninput: find })),
    h("table.list", { id: "part-list" },
      h("thead", {}, h("tr", {}, headings.map((heading) => h("th", { scope: "col" }, heading)))),
      h("tbody", {},
        parts.length > 1 && h("tr.all", {}, h("th", { scope: "row" }, "Set for all below"), controls(parts, "all parts")),
        listed.slice(0, rowCount).map(row))),
    listed.length > rowCount && button(`Show more of the other ${listed.length - rowCount}`, showMore),
    materialList());
}

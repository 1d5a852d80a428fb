// The second step: the stock and the distances. The rules and the search are in rules.js.

import { h } from "./dom.js";
import { materialList } from "./parts.js";
import { rulesCard, searchCard } from "./rules.js";
import { startNesting } from "./nest.js";
import { act, changeSetup, edit, pickFiles, store } from "./store.js";
import { button, card, checkbox, emptyState, field, iconButton, link, notice, numberInput, select, sizeText, textInput, thumbnail, toggle } from "./widgets.js";

// What a new sheet and a new roll measure at first.
const USUAL = {
  mm: { rect: [2440, 1220], roll: 1500 },
  cm: { rect: [244, 122], roll: 150 },
  m: { rect: [2.44, 1.22], roll: 1.5 },
  in: { rect: [96, 48], roll: 60 },
};
const ROLL_PICTURE = { rings: [[[0, 0], [9, 0], [8, 1], [9, 2], [8, 3], [9, 4], [0, 4]]], bounds: { left: 0, bottom: 0, right: 9, top: 4 } };

const setKey = (key) => (value) => changeSetup(({ edits }) => (edits[key] = value));

export function stockStep() {
  const { state, job } = store;
  if (!job) return emptyState("Parts come first", "The stock is measured in their units.", link("parts", "Add parts", { class: "primary" }));
  const obstacle = job.stock.length > 0 && state.obstacle;
  const nest = button("Nest", () => startNesting(false), { icon: "play", class: "primary", disabled: Boolean(state.obstacle) });
  return h("div.content", { key: "stock" },
    obstacle && notice("error", obstacle),
    job.warnings.map((warning) => notice("warning", warning)),
    stockCard(job),
    h("div.columns", { key: "columns" }, h("div", {}, distancesCard(job), rulesCard(job)), h("div", {}, searchCard(job))),
    h("div.onward", { key: "onward" }, nest));
}

// Stock that was added here is simply forgotten. That of a file is marked as removed.
function remove(entries, id) {
  const index = entries.findIndex((entry) => entry.id === id);
  if (store.job.stock.find((stock) => stock.id === id).isAdded) entries.splice(index, 1);
  else edit(entries, id, { remove: true });
}

// A job is cut from sheets or from rolls, so one kind takes the place of the other.
function add(form) {
  changeSetup(({ edits }) => {
    const { stock, parts, units } = store.job;
    const isOtherKind = (other) => Boolean(other.width) !== (form === "roll");
    stock.filter(isOtherKind).forEach(({ id }) => remove(edits.stock, id));
    if (stock.some(isOtherKind)) delete edits.objective;
    const name = form === "roll" ? "Roll" : "Sheet";
    let number = 1;
    const id = () => (number > 1 ? `${name} ${number}` : name);
    while ([...stock, ...edits.stock].some((other) => other.id === id())) number += 1;
    // Each further roll needs a material of its own.
    const rolls = stock.filter((other) => other.width);
    const lacksRoll = ({ material }) => material && rolls.every((roll) => roll.material !== material);
    const material = form === "roll" && rolls.length ? parts.find(lacksRoll)?.material : undefined;
    edits.stock.push({ id: id(), [form]: USUAL[units][form], material });
  });
}

function sizeControls(stock, set, units) {
  const { id, width, bounds, isPlain } = stock;
  const length = (value, onchange, what) =>
    numberInput(value, onchange, { min: 0, required: true, "aria-label": `${what} of ${id}`, disabled: !isPlain });
  if (width) return h("div.size", {}, length(width, set("roll"), "Width"), `${units} wide`);
  if (!isPlain) return h("div.size", {}, sizeText(stock, units));
  const size = [bounds.right - bounds.left, bounds.top - bounds.bottom];
  // The other side is looked up when the change is made, since it may have just been edited too.
  const setSide = (side) => (value) => changeSetup(({ edits }) => {
    const rect = edits.stock.find((entry) => entry.id === id)?.rect ?? size;
    edit(edits.stock, id, { rect: rect.with(side, value) });
  });
  return h("div.size", {}, length(size[0], setSide(0), "Length"), "×", length(size[1], setSide(1), "Width"), units);
}

function stockCard(job) {
  const row = (stock) => {
    const { id, width, quantity, cost, material } = stock;
    const set = (key) => (value) => changeSetup(({ edits }) => edit(edits.stock, id, { [key]: value }));
    const about = (what, placeholder) => ({ "aria-label": `${what} of ${id}`, placeholder });
    const kind = width ? "roll" : stock.isPlain ? "sheet" : "remnant";
    return h("tr", { key: id },
      h("th", { scope: "row" }, h("div.named", {}, thumbnail(width ? ROLL_PICTURE : stock), h("span", {}, h("b", {}, id), !stock.isAdded && h("small", {}, kind)))),
      [
        sizeControls(stock, set, job.units),
        !width && numberInput(quantity, (count) => set("quantity")(count ?? "unlimited"), { ...about("Quantity", "no limit"), min: 0, step: 1 }),
        textInput(material, (text) => set("material")(text || null), { ...about("Material", "any"), list: "materials" }),
        !width && numberInput(cost, (price) => set("cost")(price ?? null), { ...about("Price", "by area"), min: 0 }),
        iconButton("close", `Remove ${id}`, () => changeSetup(({ edits }) => remove(edits.stock, id))),
      ].map((control) => h("td", {}, control)));
  };
  const files = store.state.setup.edits.stock.filter((entry) => entry.file).map(({ file }) =>
    h("span.chip", {}, file, iconButton("close", `Remove ${file}`, () => act({ remove: file }))));
  const headings = job.stock[0]?.width ? ["Stock", "Size", "", "Material", "", ""] : ["Stock", "Size", "In stock", "Material", "Price each", ""];
  return h("section.card", { key: "stock" },
    h("div.title", {}, h("h2", {}, "Stock"), h("div.row", {}, files,
      button("Sheets", () => add("rect"), { icon: "add", id: "add-sheet" }),
      button("Roll", () => add("roll"), { icon: "add", id: "add-roll" }),
      button("From a file", () => pickFiles("stock"), { icon: "upload", id: "add-stock" }))),
    job.stock.length
      ? h("table.list", { id: "stock-list" },
        h("thead", {}, h("tr", {}, headings.map((heading) => h("th", { scope: "col" }, heading)))),
        h("tbody", {}, job.stock.map(row)))
      : emptyState("What will you cut from?", "Add sheets or a roll. Remnants come from a file: a drawing of their outlines, a list of boards, or an earlier layout with its offcuts."),
    materialList());
}

function distancesCard(job) {
  const units = ["mm", "cm", "m", "in"].map((unit) => [unit, unit]);
  return card("Distances", {},
    h("div.row.even", {},
      field("Spacing", numberInput(job.spacing, setKey("spacing"), { id: "spacing", min: 0 }), "Between parts; a saw's kerf"),
      field("Margin", numberInput(job.margin, setKey("margin"), { id: "margin", min: 0 }), "To the stock's edge"),
      field("Units", select(job.units, units, setKey("units"), { id: "units" }), "Typed lengths keep their numbers")),
    toggle("Common lines", "Cut an edge that two parts share only once. The spacing is then the kerf.",
      checkbox(job.common_lines, setKey("common_lines"), { id: "common-lines" })));
}

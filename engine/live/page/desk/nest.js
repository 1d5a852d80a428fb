// The third step: the search as it goes, and its result.

import { drawChart } from "../chart.js";
import { byId, counted } from "../common.js";
import { choose, drawing, move } from "./board.js";
import { h } from "./dom.js";
import { timeSelect } from "./rules.js";
import { act, enqueue, request, showWorking, store } from "./store.js";
import { button, capitalised, checkbox, link, notice, sizeText, thumbnail, toggle } from "./widgets.js";

const MOST_LISTED = 300;

export function startNesting(improves) {
  location.hash = "nest";
  drawing.fit();
  return act({ nest: { improves } });
}

export const stopNesting = () => enqueue(() => request("stop", { method: "POST" }));

export const section = (title, ...children) => h("section", { key: title }, h("h2", {}, title), children);

export function figuresView(figures) {
  const { layout, isNesting } = store.state;
  if (!figures) {
    const verdict = [h("p.figure.bad", {}, h("b", {}, "This cannot be cut")), h("p", {}, "Move the red parts, undo, or nest again.")];
    return layout?.faults.length > 0 && !isNesting && h("section", { key: "figures", id: "figures" }, verdict);
  }
  const { utilisation, placed, unplaced, used, optimal, byMaterial } = figures;
  const parts = unplaced ? `${placed} of ${placed + unplaced} parts` : counted(placed, "part");
  return h("section", { key: "figures", id: "figures" },
    h("p.figure", {}, h("b", {}, `${utilisation.toFixed(1)} %`), " of the material used", optimal && h("span.tag", {}, "optimal")),
    h("p", {}, `${parts} on ${used}`),
    byMaterial.map((line) => h("small", {}, line.replace(/ utilisation$/, ""))));
}

// With `canPlace`, each has a button that finds it a place.
export function unplacedView(canPlace) {
  const { state, job } = store;
  const unplaced = state.isNesting ? [] : state.layout?.unplaced ?? [];
  const row = ({ part, quantity, reason }) => {
    const { id } = job.parts[part];
    const place = () => move(() => ({ from: { unplaced: part }, to: "anywhere", settle: "fit" }));
    return h("li.named", { key: id },
      thumbnail(job.parts[part], part),
      h("span", {}, h("b", {}, `${quantity} × ${id}`), h("small", {}, capitalised(reason ?? "not placed yet"))),
      canPlace && button("Place", place, { "aria-label": `Place ${id}` }));
  };
  return unplaced.length > 0 && section("Unplaced", h("ul", { id: "unplaced" }, unplaced.slice(0, MOST_LISTED).map(row)));
}

function sheetsView() {
  const sheets = drawing.layout?.sheets ?? [];
  const row = ({ stock, material, copies, placements }, index) => {
    const facts = [counted(placements.length, "part"), material, copies > 1 && `cut ${copies} times`].filter(Boolean);
    const text = [h("span.badge", {}, index + 1), h("b", {}, store.job.stock[stock].id), h("small", {}, facts.join(" · "))];
    return h("li", {}, button(text, () => drawing.focusOn(index), { class: "line" }));
  };
  return sheets.length > 1 && section("Sheets", h("ul", { id: "sheets" }, sheets.slice(0, MOST_LISTED).map(row)));
}

export function chosenView() {
  const part = store.job?.parts[drawing.choice?.part];
  if (!part) return null;
  const facts = [sizeText(part, store.job.units), `sheet ${drawing.choice.sheet + 1}`, part.material].filter(Boolean);
  return h("div.named", { id: "chosen", role: "status" },
    thumbnail(part, drawing.choice.part), h("span", {}, h("b", {}, part.id), h("small", {}, facts.join(" · "))));
}

export function faultsView() {
  const MOST_SHOWN = 12;
  const { faults = [], picture } = store.state.layout ?? {};
  const row = ({ sheet, placements, message }) => {
    const index = placements.at(-1);
    const look = () => (index == null ? drawing.focusOn(sheet) : choose({ sheet, index, part: picture.sheets[sheet].placements[index][0] }));
    return h("li", {}, button(sheet === null ? capitalised(message) : `Sheet ${sheet + 1}: ${message}`, look, { class: "plain" }));
  };
  if (!faults.length || store.state.isNesting) return null;
  const rest = faults.length > MOST_SHOWN && h("li.hint", {}, `and ${faults.length - MOST_SHOWN} more`);
  return section("Faults", h("ul", { id: "faults" }, faults.slice(0, MOST_SHOWN).map(row), rest));
}

export function nestPanel() {
  const { state, search } = store;
  const { isNesting, layout, obstacle, failure } = state;
  const run = search?.run;
  const canImprove = Boolean(layout?.figures?.placed) && !obstacle;
  const controls = isNesting
    ? [
      h("progress", { "aria-label": "Progress of the search" }),
      h("p.hint", {}, `Searching: ${run?.steps.at(-1)?.[1] ?? "preparing"}. Stop keeps the best so far.`),
      toggle("Show it at work", "Where it lets parts overlap for a while, they are red", checkbox(Boolean(store.working), showWorking, { id: "working" })),
    ]
    : h("div.row", {}, timeSelect(), canImprove && button("Improve", () => startNesting(true), { id: "improve", title: "Go on from this layout" }));
  // Warnings about the files and the pipeline are shown where they can be settled.
  const shown = [...state.files.flatMap((file) => file.warnings), ...(store.job?.warnings ?? [])];
  const isNew = ({ text }) => !shown.some(({ message }) => text.startsWith(message));
  const lines = (search?.lines ?? []).filter(isNew).map(({ source, text }) => {
    const [message, ...details] = text.split("\n");
    return source === "warning" ? notice("warning", { message, details: details.join("\n") }) : h("small", {}, `${source}: ${text}`);
  });
  return [
    (failure || (obstacle && store.job?.stock.length)) && h("section", { key: "failure", id: "failure" }, notice("error", failure ?? obstacle)),
    figuresView(isNesting ? run?.figures : layout?.figures),
    faultsView(),
    h("section", { key: "controls" }, controls,
      run?.trace.length > 1 && h("svg", { id: "chart", isUnmanaged: true, role: "img", "aria-label": "Utilisation over time" }),
      !isNesting && canImprove && h("div.row.even", { key: "onward" }, link("adjust", "Adjust"), link("keep", "Download", { class: "primary" }))),
    !isNesting && layout?.cautions.length > 0 && h("section", { key: "cautions" }, layout.cautions.map((caution) => notice("warning", caution))),
    drawing.choice && h("section", { key: "chosen" }, chosenView()),
    unplacedView(false),
    lines.length > 0 && section("Messages", lines),
    sheetsView(),
  ];
}

// News comes seldom, so the bar goes on by the clock in between.
function showProgress() {
  const bar = document.querySelector("#panel progress");
  const { run, heard } = store.search ?? {};
  if (!bar || !run) return;
  const byClock = store.state.seconds ? (run.seconds + (performance.now() - heard) / 1000) / store.state.seconds : 0;
  bar.value = Math.max(run.progress, byClock);
}
setInterval(showProgress, 250);

export function showChart() {
  // The names of the steps would not fit.
  const runs = [{ ...store.search?.run, steps: [] }];
  if (byId("chart")) drawChart(byId("chart"), runs, runs);
}

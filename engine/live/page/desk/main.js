// The header, the five steps, and what works on all of them: dropping files, undo and redo.

import { byId, counted, readable } from "../common.js";
import { adjustPanel } from "./adjust.js";
import { showBoard } from "./board.js";
import { h, show } from "./dom.js";
import { keepPanel } from "./keep.js";
import { nestPanel, showChart, startNesting, stopNesting } from "./nest.js";
import { copyCount, partsStep } from "./parts.js";
import { stockStep } from "./stock.js";
import { act, refresh, start, store, tell, upload } from "./store.js";
import { button, icon, iconButton, notice, sizeText } from "./widgets.js";

const STEPS = {
  parts: { title: "Parts", form: partsStep, status: partsStatus },
  stock: { title: "Stock and rules", form: stockStep, status: stockStatus },
  nest: { title: "Nest", panel: nestPanel, status: nestStatus },
  adjust: { title: "Adjust", panel: adjustPanel, status: adjustStatus },
  keep: { title: "Keep", panel: keepPanel, status: keepStatus },
};
const SCHEMES = { "light dark": "System colours", light: "Light colours", dark: "Dark colours" };

const currentStep = () => Object.keys(STEPS).find((name) => location.hash === `#${name}`) ?? "parts";

// Each gives a few words, and "done" or "bad".
function partsStatus({ state, job }) {
  const broken = state.files.filter((file) => file.error).length;
  if (broken) return [`${counted(broken, "file")} to settle`, "bad"];
  return job ? [counted(copyCount(job.parts), "part"), "done"] : [];
}

function stockStatus({ job }) {
  if (!job?.stock.length) return [];
  const [first] = job.stock;
  const size = first.width ? `${readable(first.width)} ${job.units} roll` : sizeText(first, job.units);
  return [job.stock.length > 1 ? `${job.stock.length} kinds of stock` : size, "done"];
}

function nestStatus({ state }) {
  if (state.isNesting) return ["searching…"];
  if (state.failure) return ["failed", "bad"];
  const { figures } = state.layout ?? {};
  if (figures?.unplaced) return [`${figures.unplaced} unplaced`, store.job.objective === "max-value" ? "done" : "bad"];
  return figures ? [`${figures.utilisation.toFixed(1)} % used`, "done"] : [];
}

function adjustStatus({ state: { layout } }) {
  if (layout?.faults.length) return [counted(layout.faults.length, "fault"), "bad"];
  const locked = layout?.picture.sheets.flatMap((sheet) => sheet.placements).filter((placement) => placement[5]).length;
  return locked ? [`${locked} locked`, "done"] : [];
}

function keepStatus({ state, job }) {
  if (state.refusal || state.isNesting) return [];
  return state.layout.figures.unplaced && job.objective !== "max-value" ? ["parts missing"] : ["ready to cut", "done"];
}

function header(current) {
  const { state, job } = store;
  const steps = Object.entries(STEPS).map(([name, { title, status }], index) => {
    const [text, mood] = status(store);
    const badge = h("span.badge", {}, mood === "done" ? icon("check") : mood === "bad" ? "!" : index + 1);
    const attributes = { href: `#${name}`, class: mood, "aria-current": name === current ? "step" : null };
    return h("a", attributes, badge, h("span", {}, h("b", {}, title), text && h("small", {}, text)));
  });
  const logo = [["M1 1h14L1 15z", "#2f86d1"], ["M18 1h5v10l-7-8z", "#e0a04a"], ["M14 5l9 9v9H1v-5z", "#3c9c78"]];
  return [
    h("h1", {},
      h("svg", { viewBox: "0 0 24 24", "aria-hidden": true }, logo.map(([d, fill]) => h("path", { d, fill }))),
      h("span", {}, h("b", {}, "Marquetry"), job && h("small", {}, job.name))),
    h("nav", { "aria-label": "Steps" }, steps),
    h("div.tools", {},
      iconButton("undo", "Undo (Ctrl+Z)", () => act("undo"), { id: "undo", disabled: !state.canUndo || state.isNesting }),
      iconButton("redo", "Redo (Ctrl+Y)", () => act("redo"), { id: "redo", disabled: !state.canRedo || state.isNesting }),
      iconButton("colours", SCHEMES[scheme()], nextScheme, { id: "colours" }),
      state.isNesting
        ? button("Stop", stopNesting, { icon: "stop", class: "primary", id: "stop", key: "run" })
        : button("Nest", () => startNesting(false), { icon: "play", class: "primary", id: "start", key: "run", disabled: Boolean(state.obstacle) })),
  ];
}

const scheme = () => (localStorage.getItem("colours") in SCHEMES ? localStorage.getItem("colours") : "light dark");

function nextScheme() {
  const all = Object.keys(SCHEMES);
  localStorage.setItem("colours", all[(all.indexOf(scheme()) + 1) % all.length]);
  store.render();
}

function messages({ isGone, message }) {
  if (isGone) return notice("error", { message: "Marquetry has ended. A new start prints a new address." });
  const dismiss = iconButton("close", "Dismiss", () => tell(null));
  return message && [notice(message.isError ? "error" : "good", message), dismiss];
}

function render() {
  const name = currentStep();
  const { form, panel } = STEPS[name];
  document.documentElement.style.colorScheme = scheme();
  document.title = store.job ? `${store.job.name} – Marquetry` : "Marquetry";
  document.body.ariaBusy = store.pending > 0;
  show(byId("header"), header(name));
  show(byId("messages"), messages(store));
  byId("forms").hidden = !form;
  byId("workspace").hidden = !panel;
  show(byId("forms"), form && h("fieldset", { key: name, class: name, disabled: store.state.isNesting }, form()));
  if (panel) showBoard(name);
  show(byId("panel"), panel && h("div", { key: name }, panel()));
  showChart();
}

// A dropped folder gives all the files in it.
async function filesIn(entry) {
  if (entry.name.startsWith(".")) return [];
  if (entry.isFile) return [await new Promise((found, failed) => entry.file(found, failed))];
  const reader = entry.createReader();
  const entries = [];
  for (let batch; (batch = await new Promise((found, failed) => reader.readEntries(found, failed))).length; ) {
    entries.push(...batch);
  }
  return (await Promise.all(entries.map(filesIn))).flat();
}

addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.dataset.drop = currentStep() === "stock" ? "Drop to add as stock" : "Drop to add as parts";
});
addEventListener("dragleave", ({ relatedTarget }) => relatedTarget || delete document.body.dataset.drop);
addEventListener("drop", async (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  delete document.body.dataset.drop;
  const entries = [...event.dataTransfer.items].map((item) => item.webkitGetAsEntry());
  const hasFolders = entries.some((entry) => entry?.isDirectory);
  const files = hasFolders ? (await Promise.all(entries.map(filesIn))).flat() : [...event.dataTransfer.files];
  if (currentStep() !== "stock") location.hash = "parts";
  upload(files, currentStep());
});

addEventListener("keydown", (event) => {
  if (event.key === "Escape" && store.message) tell(null);
  // While text is being typed, undo belongs to the field.
  if (!(event.ctrlKey || event.metaKey) || event.target.isTyping) return;
  const id = { z: event.shiftKey ? "redo" : "undo", y: "redo", enter: "start" }[event.key.toLowerCase()];
  if (!id) return;
  event.preventDefault();
  byId(id)?.click();
});

await start();
store.render = render;
addEventListener("hashchange", render);
// Another tab may have changed the job meanwhile.
document.addEventListener("visibilitychange", () => document.hidden || refresh());
matchMedia("(prefers-color-scheme: dark)").onchange = render;
render();

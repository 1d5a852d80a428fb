// Follows the server's news, and hands it to the parts of the page.

import { drawChart } from "./chart.js";
import { byId, element, get, setText } from "./common.js";
import { Pane } from "./pane.js";
import { RunTable } from "./runs.js";

const MOST_LINES = 500;
// Drawing competes with the search for the processor. Improvements come thick at first and thin later, so the pause
// between two updates grows with the run, in milliseconds; and it is this many times what the last drawing took.
const PAUSE = { least: 400, most: 2500, shareOfRun: 0.3, perCost: 100 };

const formats = await get("formats");
const panes = [new Pane(formats), new Pane(formats)];
const runs = new Map();
// The number of the run in each pane. With none, the first pane follows the newest run and the second is closed.
const chosen = [null, null];
let refusal = null;

const newest = () => [...runs.values()].at(-1);
const shown = () => [runs.get(chosen[0]) ?? newest(), runs.get(chosen[1])];
const chart = () => drawChart(byId("chart"), [...runs.values()], shown());

const table = new RunTable(document.querySelector("#runs tbody"), (pane, number) => {
  chosen[pane] = pane === 0 && number === newest().number ? null : number;
  render();
});

async function render() {
  const [last, inPanes] = [newest(), shown()];
  // The layouts come first, so that the whole page changes in one frame.
  await Promise.all(inPanes.map((run, index) => run && panes[index].show(run)));
  panes.forEach((pane, index) => (pane.root.hidden = !inPanes[index]));
  const error = refusal ?? inPanes[0]?.error;
  byId("error").hidden = !error;
  setText(byId("error"), error ? `error: ${error}` : "");
  if (!last) return;
  const isRunning = last.status === "running";
  setText(byId("job"), last.job ?? "");
  setText(byId("status"), `run ${last.number}: ${(isRunning && last.steps.at(-1)?.[1]) || last.status}`);
  Object.assign(byId("progress"), { hidden: !isRunning, value: last.progress });
  byId("stop").disabled = !isRunning;
  table.update([...runs.values()], inPanes);
  chart();
}

function print(lines) {
  if (!lines.length) return;
  const output = byId("output");
  const isAtEnd = output.scrollTop + output.clientHeight >= output.scrollHeight - 4;
  output.append(...lines.map(({ run, source, text }) => element("div", {}, element("span", {}, `run ${run} ${source}: `), text)));
  while (output.childElementCount > MOST_LINES) output.firstElementChild.remove();
  if (isAtEnd) output.scrollTop = output.scrollHeight;
}

function pause() {
  const cost = panes.reduce((sum, { drawing, root }) => sum + (root.hidden ? 0 : drawing.cost), 0);
  const byAge = Math.min(1000 * PAUSE.shareOfRun * (newest()?.seconds ?? 0), PAUSE.most);
  return Math.round(Math.max(PAUSE.least, byAge, Math.min(PAUSE.perCost * cost, 4 * PAUSE.most)));
}

async function follow() {
  for (let after = null; ; ) {
    while (document.hidden) await new Promise((wake) => document.addEventListener("visibilitychange", wake, { once: true }));
    const news = await get("news", { after, pause: pause() });
    [after, refusal] = [news.revision, news.refusal];
    news.runs.forEach((run) => runs.set(run.number, run));
    [...runs.keys()].filter((number) => number < news.oldest).forEach((number) => runs.delete(number));
    await render();
    print(news.lines);
  }
}

const redraw = () => panes.forEach((pane) => pane.drawing.redraw());
byId("panes").append(...panes.map((pane) => Object.assign(pane.root, { hidden: true })));
for (const command of ["stop", "rerun", "new-seed"]) {
  byId(command).onclick = () => {
    chosen[0] = null;
    fetch(command, { method: "POST" });
  };
}
byId("theme").onchange = ({ target }) => {
  document.documentElement.style.colorScheme = target.value;
  redraw();
};
byId("sources").querySelector("button").onclick = () => byId("sources").close();
matchMedia("(prefers-color-scheme: dark)").onchange = redraw;
new ResizeObserver(chart).observe(byId("chart"));

follow().catch((error) => {
  console.warn(error);
  setText(byId("status"), "Marquetry has ended; a new start prints a new address");
  byId("progress").hidden = true;
  document.querySelectorAll("header button").forEach((button) => (button.disabled = true));
});

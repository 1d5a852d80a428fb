// One run's layout with its controls.

import { byId, counted, element, get, readable, result, setText, sleep } from "./common.js";
import { Drawing, prepared } from "./drawing.js";
import { ZOOM_STEP, copiesOf, listen, neighbour, viewKeys } from "./viewing.js";

const WORKING_PAUSE = 250;
const HINT = "Click a part, or press N, for its details.";

const turnText = (rotation, mirror) => `${readable(rotation)}°${mirror ? " mirrored" : ""}`;

export class Pane {
  run = null;
  // The run that the drawing's shapes belong to.
  #drawn = null;
  // Requests are made one after another, so that no answer overtakes another.
  #queue = Promise.resolve();
  #isSampling = false;

  constructor(formats) {
    this.root = byId("pane").content.firstElementChild.cloneNode(true);
    this.controls = Object.fromEntries([...this.root.querySelectorAll("[data-is]")].map((node) => [node.dataset.is, node]));
    this.drawing = new Drawing(this.root.querySelector("canvas"));
    const { format, working, regions, part, turn } = this.controls;
    format.append(...formats.map((value) => new Option(value === "zip" ? ".zip with sources" : `.${value}`, value)));
    format.onchange = () => this.#link();
    working.onchange = () => this.#switchTo(working, regions);
    regions.onchange = () => this.#switchTo(regions, working);
    part.onchange = () => this.#choose(part.value === "" ? null : this.#firstCopy(Number(part.value)));
    turn.onchange = () => this.#later(() => this.#loadRegions(turn.value));
    const actions = {
      in: () => this.drawing.zoom(ZOOM_STEP),
      out: () => this.drawing.zoom(1 / ZOOM_STEP),
      fit: () => this.drawing.fit(),
      sources: () => this.#showSources(),
    };
    this.root.querySelectorAll("[data-do]").forEach((button) => (button.onclick = actions[button.dataset.do]));
    this.#listen(this.drawing.canvas);
  }

  show(run) {
    this.run = run;
    const figures = run.figures ? [` ${run.figures.utilisation.toFixed(2)} % `, element("span", {}, result(run))] : [];
    this.root.querySelector("h2").replaceChildren(element("b", {}, `Run ${run.number}`), ...figures);
    this.#link();
    return this.#later(() => this.#load());
  }

  #later(work) {
    // A server that has gone is reported by the main loop.
    return (this.#queue = this.#queue.then(work).catch(console.warn));
  }

  #link() {
    const { download, format } = this.controls;
    if (this.run.layout || format.value === "zip") download.href = `download?run=${this.run.number}&format=${format.value}`;
    else download.removeAttribute("href");
  }

  #switchTo(box, other) {
    if (box.checked) other.checked = false;
    if (this.controls.regions.checked && !this.drawing.choice) this.#step(1);
    this.#later(async () => {
      this.drawing.regions = null;
      await this.#load();
      await this.#loadRegions();
    });
  }

  async #load() {
    const { run, drawing, controls } = this;
    const isNewRun = this.#drawn !== run.number;
    if (!run.layout) {
      // The last run's layout stays until this one has its first.
      if (run.status !== "running") drawing.show(null, (this.#drawn = null));
      return this.#describe();
    }
    const isSampled = controls.working.checked && run.status === "running";
    // While its regions are shown, a layout holds still.
    const isHeld = drawing.regions || (isSampled && drawing.layout?.revision === null);
    if (isNewRun || (!isHeld && drawing.layout?.revision !== run.layout)) {
      const [shapes, layout] = await Promise.all([isNewRun && get("shapes", { run: run.number }), get("layout", { run: run.number })]);
      if (!layout || shapes === null) return;
      if (shapes) {
        const options = document.createDocumentFragment();
        options.append(new Option("no part", ""));
        shapes.parts.forEach(({ id }, index) => options.append(new Option(id, index)));
        controls.part.replaceChildren(options);
      }
      this.#drawn = run.number;
      this.#display(shapes ? prepared(shapes) : drawing.shapes, layout);
      if (isNewRun) await this.#loadRegions();
    }
    if (isSampled && !this.#isSampling) this.#sample().catch(console.warn).finally(() => (this.#isSampling = false));
  }

  #display(shapes, layout) {
    const { drawing } = this;
    const id = drawing.shapes?.parts[drawing.choice?.part]?.id;
    drawing.regions = null;
    drawing.show(shapes, layout);
    // The choice stays with its part, though the copies may have changed places.
    if (drawing.choice && shapes.parts[drawing.chosenPlacement()?.[0]]?.id !== id) {
      const part = shapes.parts.findIndex((other) => other.id === id);
      drawing.choice = part < 0 ? null : this.#firstCopy(part);
    } else if (drawing.choice) {
      drawing.choice.part = drawing.chosenPlacement()?.[0] ?? drawing.choice.part;
    }
    drawing.canvas.dataset.layout = layout.revision ?? "working";
    this.#describe();
  }

  async #sample() {
    this.#isSampling = true;
    const isWanted = () => this.controls.working.checked && this.run.status === "running" && this.root.isConnected;
    while (isWanted()) {
      const number = this.#drawn;
      const layout = document.hidden ? null : await get("working", { run: number });
      if (layout && isWanted() && number === this.#drawn) this.#display(this.drawing.shapes, layout);
      await sleep(Math.max(WORKING_PAUSE, 10 * this.drawing.cost));
    }
  }

  async #loadRegions(turn) {
    const { drawing, controls } = this;
    const layout = drawing.layout?.revision;
    const isWanted = controls.regions.checked && drawing.choice && layout;
    if (isWanted) setText(controls.details, "Finding the regions…");
    drawing.regions = isWanted ? await get("regions", { layout, ...drawing.choice, turn }) : null;
    controls.turn.hidden = !drawing.regions;
    if (drawing.regions) {
      controls.turn.replaceChildren(...drawing.regions.turns.map((pair, index) => new Option(turnText(...pair), index)));
      controls.turn.value = drawing.regions.turn;
    }
    drawing.redraw();
    this.#describe();
  }

  // For a part that is not placed, the last sheet is where it is most likely to fit.
  #firstCopy(part) {
    const sheet = this.drawing.layout.sheets.length - 1;
    return copiesOf(this.drawing.layout).find((copy) => copy.part === part) ?? { sheet, index: null, part };
  }

  #step(by) {
    this.#choose(neighbour(this.drawing, by));
  }

  #choose(choice) {
    this.drawing.choice = choice;
    this.drawing.reveal();
    this.drawing.redraw();
    this.#describe();
    // Of several choices in quick succession, only the last is worth its regions.
    this.#later(() => this.drawing.choice === choice && this.#loadRegions());
  }

  #describe() {
    const { shapes, layout, choice, regions } = this.drawing;
    const { details, part: menu, working } = this.controls;
    const remarks = [];
    if (layout?.revision === null) {
      const count = layout.sheets.reduce((sum, { placements }) => sum + placements.filter((it) => it[6]).length, 0);
      remarks.push(`${counted(count, "part")} in overlap, shown red`);
    } else if (working.checked) {
      remarks.push("No overlap search is at work, so this is the best layout");
    }
    const part = shapes?.parts[choice?.part];
    if (part) {
      const { left, bottom, right, top } = part.bounds;
      const [, x, y, rotation, mirror, locked] = this.drawing.chosenPlacement() ?? [];
      const size = `${readable(right - left)} × ${readable(top - bottom)} ${this.run.units}`;
      const place = x === undefined ? "not placed" : `at (${readable(x)}, ${readable(y)}), ${turnText(rotation, mirror)}`;
      remarks.push(`${part.id}: ${size}, area ${readable(part.area)}, quantity ${part.quantity}, ${place}${locked ? ", locked" : ""}`);
    }
    if (regions) remarks.push(`its centre may lie ${regions.feasible.length ? "on green" : "nowhere"}; no-fit polygons are red`);
    menu.value = part ? choice.part : "";
    setText(details, remarks.join(" · ") || (layout ? HINT : "No layout."));
  }

  async #showSources() {
    const sources = (await get("sources", { run: this.run.number })) ?? [];
    const blocks = sources.flatMap(([name, text]) => [element("h2", {}, name), element("pre", {}, text)]);
    byId("sources").querySelector("div").replaceChildren(...blocks);
    byId("sources").showModal();
  }

  #listen(canvas) {
    const { drawing } = this;
    const keys = { n: () => this.#step(1), p: () => this.#step(-1), Escape: () => this.#choose(null) };
    listen(drawing, () => ({ ...viewKeys(drawing), ...keys }));
    let drag = null;
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      drag = { x: event.clientX, y: event.clientY, hasMoved: false };
    };
    canvas.onpointermove = ({ clientX: x, clientY: y }) => {
      if (!drag || (!drag.hasMoved && Math.hypot(x - drag.x, y - drag.y) < 4)) return;
      drawing.pan(x - drag.x, y - drag.y);
      drag = { x, y, hasMoved: true };
    };
    canvas.onpointerup = (event) => {
      if (drag && !drag.hasMoved) this.#choose(drawing.choiceAt(event.offsetX, event.offsetY));
      drag = null;
    };
    canvas.onpointercancel = () => (drag = null);
  }
}

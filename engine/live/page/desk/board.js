// The layout, which the last three steps share: looking at it, choosing a part, and dragging that.

import { byId, setText } from "../common.js";
import { Drawing } from "../drawing.js";
import { centreOf } from "../shapes.js";
import { ZOOM_STEP, listen, neighbour, viewKeys } from "../viewing.js";
import { h, show } from "./dom.js";
import { enqueue, post, send, store } from "./store.js";
import { capitalised, emptyState, iconButton, link } from "./widgets.js";

// In pixels: how far the pointer moves before it drags, and from how far a part is drawn into contact.
const SLACK = 4;
const PULL = 6;

const canvas = document.querySelector("#board canvas");
export const drawing = new Drawing(canvas);
// The keys of the step that is shown.
export const board = { keys: () => ({}) };
let step = null;
let gesture = null;

export const isAdjusting = () => step === "adjust" && !store.state.isNesting && !store.state.obstacle;

export function choose(choice) {
  drawing.choice = choice;
  // A part under the pointer is in sight, and must not move away from it.
  if (!gesture) drawing.reveal();
  store.render();
}

// `describe(choice)` gives the move once its turn has come, when earlier moves have changed the layout.
export function move(describe) {
  return enqueue(async () => {
    const { choice } = drawing;
    const wanted = describe(choice);
    if (!wanted) return;
    const from = choice && { placed: [choice.sheet, choice.index] };
    const [sheet, index] = await send({ move: { from, to: { sheet: choice?.sheet }, ...wanted } });
    drawing.choice = { sheet, index, part: store.state.layout.picture.sheets[sheet].placements[index][0] };
    requestAnimationFrame(() => requestAnimationFrame(() => drawing.reveal()));
  });
}

export const pull = () => PULL / drawing.scale;

export function showBoard(name) {
  const { state, job, search } = store;
  const picture = (state.isNesting && (store.working?.picture ?? search?.picture)) || (name === "keep" && state.layout?.asWritten) || state.layout?.picture || null;
  step = name;
  drawing.faults = new Map();
  for (const { sheet, placements } of (picture === state.layout?.picture && state.layout.faults) || []) {
    if (sheet !== null) drawing.faults.set(sheet, new Set([...(drawing.faults.get(sheet) ?? []), ...placements]));
  }
  // A rule about the sheet as a whole names no part. It is the one that was just moved.
  const unnamed = drawing.faults.get(drawing.choice?.sheet);
  if (unnamed?.size === 0) unnamed.add(drawing.choice.index);
  drawing.show(job, picture);
  if (state.isNesting || name === "keep" || drawing.chosenPlacement()?.[0] !== drawing.choice?.part) drawing.choice = null;
  const zoom = h("div.zoom", {},
    iconButton("minus", "Zoom out (−)", () => drawing.zoom(1 / ZOOM_STEP)),
    iconButton("add", "Zoom in (+)", () => drawing.zoom(ZOOM_STEP)),
    iconButton("fit", "Show all (0)", () => drawing.fit()));
  show(byId("over-board"), picture?.sheets.length ? zoom : placeholder(state, job));
}

function placeholder(state, job) {
  if (state.isNesting) return emptyState("Searching…", "The first layout appears in a moment.");
  if (!job || state.files.some((file) => file.error)) return emptyState("Nothing to nest yet", "Begin with the parts.", link("parts", "Parts"));
  if (state.obstacle) return emptyState("Nothing to nest on yet", "Say what the parts are cut from.", link("stock", "Stock and rules"));
  return state.layout ? emptyState("No part is placed", "The reasons are listed beside.") : emptyState("Ready to nest", "Press Nest, or Ctrl+Enter.");
}

// A drag of the chosen part. The server says where it would lie; only one question is under way at a time.
class Drag {
  #latest = null;
  #isAsking = false;
  #isOver = false;
  #turn = 0;

  constructor({ offsetX, offsetY }) {
    const { sheet, index, part } = drawing.choice;
    const placement = drawing.chosenPlacement();
    const [x, y] = centreOf(store.job.parts[part], placement);
    const grip = drawing.toSheet(sheet, offsetX, offsetY);
    this.from = { placed: [sheet, index] };
    this.offset = [x - grip.x, y - grip.y];
    this.rotation = placement[3];
    performance.clearMeasures("drag");
  }

  #wanted() {
    const { offsetX, offsetY, altKey } = this.#latest;
    const sheet = drawing.sheetAt(offsetX, offsetY);
    const { x, y } = drawing.toSheet(sheet, offsetX, offsetY);
    const centre = [x + this.offset[0], y + this.offset[1]];
    return { from: this.from, to: { sheet }, centre, rotation: this.rotation, settle: altKey ? "exactly" : { slide: pull() } };
  }

  turn(by) {
    this.#turn = by;
    this.follow(this.#latest);
  }

  async follow(event) {
    this.#latest = event;
    if (this.#isAsking) return;
    this.#isAsking = true;
    for (let asked = null; (asked !== this.#latest || this.#turn) && !this.#isOver; ) {
      asked = this.#latest;
      const question = { ...this.#wanted(), turn: this.#turn };
      this.#turn = 0;
      const answer = await post("try", question).catch((error) => void setText(byId("reason"), capitalised(error.message)));
      if (!answer || this.#isOver) continue;
      this.rotation = answer.placement[3];
      drawing.hold({ ...answer, isForbidden: answer.reasons.length > 0 });
      setText(byId("reason"), capitalised(answer.reasons[0] ?? ""));
      performance.measure("drag", { start: asked.timeStamp });
    }
    this.#isAsking = false;
  }

  async end(isDropped) {
    this.#isOver = true;
    const wanted = this.#wanted();
    if (isDropped) await move(() => wanted);
    setText(byId("reason"), "");
    if (!gesture?.mayDrag) drawing.hold(null);
  }
}

function endGesture(isDropped) {
  const { drag, mayDrag } = gesture ?? {};
  gesture = null;
  canvas.dataset.cursor = "";
  if (drag) drag.end(isDropped);
  else if (mayDrag) drawing.hold(null);
}

canvas.onpointerdown = (event) => {
  if (event.button > 1) return;
  canvas.setPointerCapture(event.pointerId);
  const choice = event.button === 0 && !store.state.isNesting ? drawing.choiceAt(event.offsetX, event.offsetY) : null;
  gesture = { start: event, last: event, choice, hasMoved: false };
  if (!choice || !isAdjusting() || store.pending) return;
  choose(choice);
  // Painting the rest now keeps that work out of the first move.
  gesture.mayDrag = !drawing.chosenPlacement()[5];
  if (gesture.mayDrag) drawing.hold({ sheet: choice.sheet, placement: drawing.chosenPlacement() });
};

canvas.onpointermove = (event) => {
  if (!gesture) return;
  const { start, last, mayDrag, hasMoved } = gesture;
  if (!hasMoved && Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) < SLACK) return;
  if (!hasMoved && mayDrag) gesture.drag = new Drag(start);
  canvas.dataset.cursor = "grabbing";
  if (gesture.drag) gesture.drag.follow(event);
  else drawing.pan(event.clientX - last.clientX, event.clientY - last.clientY);
  Object.assign(gesture, { last: event, hasMoved: true });
};

canvas.onpointerup = () => {
  if (gesture && !gesture.hasMoved) choose(gesture.choice);
  endGesture(true);
};
canvas.onpointercancel = () => endGesture(false);
canvas.ondblclick = ({ offsetX, offsetY }) => drawing.focusOn(drawing.sheetAt(offsetX, offsetY));

listen(drawing, () => {
  if (gesture?.mayDrag && !gesture.drag) return {};
  if (gesture?.drag) return { r: ({ shiftKey }) => gesture.drag.turn(shiftKey ? -1 : 1), Escape: () => endGesture(false) };
  return {
    ...viewKeys(drawing),
    n: () => choose(neighbour(drawing, 1)),
    p: () => choose(neighbour(drawing, -1)),
    Escape: () => choose(null),
    ...(isAdjusting() && drawing.choice ? board.keys() : {}),
  };
});

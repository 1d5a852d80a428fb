// The fourth step: moving, turning and locking parts by hand.

import { counted } from "../common.js";
import { centreOf } from "../shapes.js";
import { board, drawing, isAdjusting, move, pull } from "./board.js";
import { h } from "./dom.js";
import { chosenView, faultsView, figuresView, section, startNesting, unplacedView } from "./nest.js";
import { act, enqueue, send, store } from "./store.js";
import { button, field, numberInput, select } from "./widgets.js";

// An arrow key moves a part by this many pixels.
const STEP = 8;
const KEYS = [
  ["Drag", "Move; it slides into contact"],
  ["Alt + drag", "Move freely"],
  ["N P", "Next, previous part"],
  ["← ↑ → ↓", "Nudge; with Shift, push home"],
  ["R", "Turn; with Shift, clockwise"],
  ["F", "Flip"],
  ["L", "Lock or unlock"],
  ["PgUp PgDn", "To another sheet"],
  ["Del", "Take off the sheet"],
];

const placementOf = ({ sheet, index }) => store.state.layout.picture.sheets[sheet].placements[index];
const moveChosen = (describe) => move((choice) => choice && describe(choice));

const turn = (by) => moveChosen(() => ({ turn: by, settle: { slide: pull() } }));
const flip = () => moveChosen((choice) => ({ mirror: !placementOf(choice)[4], settle: { slide: pull() } }));
const sendTo = (to) => moveChosen(() => ({ to, settle: "fit" }));

function push(x, y, isFar) {
  return moveChosen(({ sheet }) => {
    const { stock, end } = store.state.layout.picture.sheets[sheet];
    const { width, bounds } = store.job.stock[stock];
    const across = width ? Math.max(width, end) : Math.max(bounds.right - bounds.left, bounds.top - bounds.bottom);
    const length = isFar ? across : STEP / drawing.scale;
    return { settle: { push: [x * length, y * length] } };
  });
}

// Past the last sheet comes a new one.
function toNeighbouringSheet(by) {
  return moveChosen(({ sheet }) => {
    const { sheets } = store.state.layout.picture;
    if (sheet + by < 0) return null;
    return { to: sheets[sheet + by] ? { sheet: sheet + by } : { "new-sheet": sheets[sheet].stock }, settle: "fit" };
  });
}

const withChosen = (describe) => enqueue(() => drawing.choice && send(describe(drawing.choice)));
const toggleLock = () => withChosen((choice) => ({ lock: { sheet: choice.sheet, index: choice.index, locked: !placementOf(choice)[5] } }));

function lift() {
  return withChosen(({ sheet, index }) => {
    drawing.choice = null;
    return { lift: [sheet, index] };
  });
}

board.keys = () => ({
  ArrowLeft: ({ shiftKey }) => push(-1, 0, shiftKey),
  ArrowRight: ({ shiftKey }) => push(1, 0, shiftKey),
  ArrowUp: ({ shiftKey }) => push(0, 1, shiftKey),
  ArrowDown: ({ shiftKey }) => push(0, -1, shiftKey),
  r: ({ shiftKey }) => turn(shiftKey ? -1 : 1),
  f: flip,
  l: toggleLock,
  PageUp: () => toNeighbouringSheet(-1),
  PageDown: () => toNeighbouringSheet(1),
  Delete: lift,
  Backspace: lift,
});

function partTools(choice) {
  const { job, state } = store;
  const { sheets } = state.layout.picture;
  const placement = placementOf(choice);
  const [index, , , rotation, , isLocked] = placement;
  const part = job.parts[index];
  const centre = centreOf(part, placement);
  const disabled = isLocked;
  const setCoordinate = (axis) => (value) =>
    moveChosen((now) => ({ centre: centreOf(part, placementOf(now)).with(axis, value), settle: "exactly" }));
  const setRotation = (angle) => moveChosen(() => ({ rotation: angle, settle: { slide: 0 } }));
  const exact = (value, onchange, name) => numberInput(Number(value.toFixed(3)), onchange, { disabled, required: true, name });
  const targets = [
    ...sheets.map(({ stock }, sheet) => [{ sheet }, `${sheet + 1}: ${job.stock[stock].id}`]),
    ...job.stock.flatMap(({ id, width }, stock) => (width ? [] : [[{ "new-sheet": stock }, `New: ${id}`]])),
  ];
  const { copies } = sheets[choice.sheet];
  return h("section", { key: "part" },
    chosenView(),
    h("div.toolbar", {},
      button("Left", () => turn(1), { icon: "turnLeft", id: "turn-left", disabled, "aria-label": "Turn left" }),
      button("Right", () => turn(-1), { icon: "turnRight", id: "turn-right", disabled, "aria-label": "Turn right" }),
      button("Flip", flip, { icon: "flip", id: "flip", disabled: disabled || !(part.mirror || placement[4]) }),
      button("Lock", toggleLock, { icon: "lock", id: "lock", "aria-pressed": isLocked }),
      button("Take off", lift, { icon: "lift", id: "lift", disabled })),
    h("div.row.even", {},
      field("Centre x", exact(centre[0], setCoordinate(0), "x")),
      field("Centre y", exact(centre[1], setCoordinate(1), "y")),
      field("Angle", exact(rotation, setRotation, "angle"))),
    targets.length > 1 && field("On sheet", select({ sheet: choice.sheet }, targets, sendTo, { id: "on-sheet", disabled })),
    copies > 1 && h("p.hint", {}, `This sheet is cut ${copies} times. A move within it changes them all.`));
}

function lockTools({ picture }, choice) {
  const count = picture.sheets.reduce((sum, { placements, copies }) => sum + copies * placements.filter((it) => it[5]).length, 0);
  return section("Locks",
    h("p.hint", {}, count ? `${counted(count, "part")} will stay put when you nest again.` : "A locked part stays put when you nest again."),
    h("div.row.even", {},
      button("Lock its sheet", () => act({ lock: { sheet: choice.sheet, locked: true } }), { id: "lock-sheet", disabled: !choice }),
      button("Unlock all", () => act({ lock: { locked: false } }), { id: "unlock-all", disabled: !count })),
    count > 0 && button("Nest the rest around them", () => startNesting(false), { icon: "play", class: "primary", id: "nest-around" }));
}

export function adjustPanel() {
  const { layout, isNesting } = store.state;
  if (!layout || !isAdjusting()) {
    return section("Adjust", h("p.hint", {}, isNesting ? "Parts can be moved once the search has ended." : "Once there is a layout, you can move, turn and lock its parts here."));
  }
  const key = ([keys, meaning]) => [h("dt", {}, keys.split(" ").map((name) => (name === "+" ? name : h("kbd", {}, name)))), h("dd", {}, meaning)];
  return [
    figuresView(layout.figures && { ...layout.figures, byMaterial: [] }),
    drawing.choice ? partTools(drawing.choice) : h("section", { key: "part" }, h("p.hint", {}, "Drag a part, or click it to turn and lock it.")),
    faultsView(),
    unplacedView(true),
    lockTools(layout, drawing.choice),
    section("Keys", h("dl.keys", {}, KEYS.map(key))),
  ];
}

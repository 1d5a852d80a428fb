// The keys and the wheel that move the view of a drawing.

const PAN_STEP = 60;
export const ZOOM_STEP = 1.4;

export const viewKeys = (drawing) => ({
  ArrowLeft: () => drawing.pan(PAN_STEP, 0),
  ArrowRight: () => drawing.pan(-PAN_STEP, 0),
  ArrowUp: () => drawing.pan(0, PAN_STEP),
  ArrowDown: () => drawing.pan(0, -PAN_STEP),
  "+": () => drawing.zoom(ZOOM_STEP),
  "=": () => drawing.zoom(ZOOM_STEP),
  "-": () => drawing.zoom(1 / ZOOM_STEP),
  0: () => drawing.fit(),
});

// `keys()` gives the actions that apply at present, by key.
export function listen(drawing, keys) {
  drawing.canvas.onkeydown = (event) => {
    const actions = keys();
    const action = actions[event.key] ?? actions[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action(event);
  };
  drawing.canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    drawing.zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event.offsetX, event.offsetY);
  }, { passive: false });
}

// The placement that comes `by` after the chosen one, over all sheets.
export function neighbour({ layout, choice }, by) {
  const copies = copiesOf(layout);
  const at = copies.findIndex(({ sheet, index }) => sheet === choice?.sheet && index === choice.index);
  return copies.at(at < 0 ? Math.min(by, 0) : (at + by) % copies.length) ?? null;
}

export const copiesOf = (layout) =>
  (layout?.sheets ?? []).flatMap(({ placements }, sheet) => placements.map(([part], index) => ({ sheet, index, part })));

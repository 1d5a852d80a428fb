// A layout on a canvas, with zoom and pan. The world's y runs up, and its sheets lie in a grid.

const INKS = {
  light: { stock: "#f3eee4", edge: "#8a806e", line: "#33373d", text: "#60656e", lightness: 80, chosen: "#0b66b2" },
  dark: { stock: "#2d2f35", edge: "#8b8f98", line: "#121316", text: "#a0a5ae", lightness: 60, chosen: "#ffffff" },
};
const ZONES = ["#f0c846", "#f08c28", "#cd3c32", "#823c96", "#6e5032"];
const PADDING = 10;
const CAPTION = 16;

function pathOf(rings) {
  const path = new Path2D();
  for (const ring of rings) {
    ring.forEach(([x, y], index) => (index ? path.lineTo(x, y) : path.moveTo(x, y)));
    path.closePath();
  }
  return path;
}

function boundsOf(rings) {
  const bounds = { left: Infinity, bottom: Infinity, right: -Infinity, top: -Infinity };
  for (const [x, y] of rings.flat()) {
    [bounds.left, bounds.bottom] = [Math.min(bounds.left, x), Math.min(bounds.bottom, y)];
    [bounds.right, bounds.top] = [Math.max(bounds.right, x), Math.max(bounds.top, y)];
  }
  return bounds;
}

// Gives each part and stock its path, its bounds and its zones.
export function prepared(shapes) {
  for (const owner of [...shapes.parts, ...shapes.stock]) {
    Object.assign(owner, { path: pathOf(owner.rings), bounds: boundsOf(owner.rings), zones: [] });
  }
  const labels = [...new Set(shapes.marks.filter((mark) => mark.owners === "stock").map((mark) => mark.label))];
  for (const { owners, index, label, rings } of shapes.marks) {
    const colour = owners === "stock" ? `${ZONES[labels.indexOf(label) % ZONES.length]}8c` : "#1e5aaa30";
    shapes[owners][index].zones.push({ path: pathOf(rings), colour });
  }
  return shapes;
}

// The matrix that takes a part's drawing to its sheet.
function poseOf([, x, y, rotation, mirror]) {
  const [cos, sin, flip] = [Math.cos(rotation * Math.PI / 180), Math.sin(rotation * Math.PI / 180), mirror ? -1 : 1];
  return [cos * flip, sin * flip, -sin, cos, x, y];
}

export class Drawing {
  shapes = null;
  layout = null;
  // { sheet, index, part }; the index is null for a part that is not placed.
  choice = null;
  regions = null;
  // What the last painting took, in milliseconds.
  cost = 0;
  #cells = [];
  #whole = null;
  // Null while the view follows the whole layout.
  #view = null;
  #isDue = false;

  constructor(canvas) {
    this.canvas = canvas;
    this.context = canvas.getContext("2d");
    new ResizeObserver(() => this.redraw()).observe(canvas);
  }

  show(shapes, layout) {
    Object.assign(this, { shapes, layout });
    this.redraw();
  }

  fit() {
    this.#view = null;
    this.redraw();
  }

  pan(right, down) {
    if (!this.#whole) return;
    const { scale, x, y } = this.#view ?? this.#whole;
    this.#view = { scale, x: x + right, y: y + down };
    this.redraw();
  }

  zoom(factor, atX = this.canvas.clientWidth / 2, atY = this.canvas.clientHeight / 2) {
    if (!this.#whole) return;
    const { scale, x, y } = this.#view ?? this.#whole;
    const ratio = Math.min(Math.max(scale * factor, this.#whole.scale / 4), this.#whole.scale * 1e4) / scale;
    this.#view = { scale: scale * ratio, x: atX + (x - atX) * ratio, y: atY + (y - atY) * ratio };
    this.redraw();
  }

  // Brings the chosen part into view.
  reveal() {
    const placement = this.chosenPlacement();
    if (!placement || !this.#view) return;
    const { x, y } = this.#centreOf(placement, this.#sheetMatrix(this.choice.sheet));
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (x < 0 || y < 0 || x > width || y > height) this.pan(width / 2 - x, height / 2 - y);
  }

  chosenPlacement() {
    return this.layout?.sheets[this.choice?.sheet]?.placements[this.choice.index];
  }

  choiceAt(x, y) {
    if (!this.#cells.length) return null;
    // The browser tests points at the resolution of pixels, so parts are given the size that they have on screen.
    const { scale } = this.#view ?? this.#whole;
    this.context.setTransform(scale, 0, 0, scale, 0, 0);
    for (let sheet = 0; sheet < this.#cells.length; sheet++) {
      const point = this.#sheetMatrix(sheet).inverse().transformPoint({ x, y });
      const placements = this.layout?.sheets[sheet]?.placements ?? [];
      const index = placements.findLastIndex((placement) => {
        const [a, b, c, d, shiftX, shiftY] = poseOf(placement);
        const [u, v] = [point.x - shiftX, point.y - shiftY];
        return this.context.isPointInPath(this.shapes.parts[placement[0]].path, scale * (a * u + b * v), scale * (c * u + d * v));
      });
      if (index >= 0) return { sheet, index, part: placements[index][0] };
    }
    return null;
  }

  redraw() {
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      const start = performance.now();
      this.#isDue = false;
      this.#paint();
      this.cost = performance.now() - start;
    });
  }

  #centreOf(placement, matrix) {
    const { left, bottom, right, top } = this.shapes.parts[placement[0]].bounds;
    const [a, b, c, d, shiftX, shiftY] = poseOf(placement);
    const [u, v] = [(left + right) / 2, (bottom + top) / 2];
    return { x: matrix.a * (a * u + c * v + shiftX) + matrix.e, y: matrix.d * (b * u + d * v + shiftY) + matrix.f };
  }

  // From a sheet's coordinates to the canvas's, in CSS pixels.
  #sheetMatrix(sheet) {
    const [{ scale, x, y }, cell] = [this.#view ?? this.#whole, this.#cells[sheet]];
    return new DOMMatrix([scale, 0, 0, -scale, x + scale * (cell.x - cell.left), y + scale * (cell.y + cell.top)]);
  }

  // Picks the number of columns that shows the sheets largest.
  #arrange(width, height) {
    const cells = this.layout.sheets.map(({ stock, end }) => {
      const { width: across, bounds } = this.shapes.stock[stock];
      return across ? { left: 0, bottom: 0, right: end, top: across } : { ...bounds };
    });
    const cellWidth = cells.reduce((most, cell) => Math.max(most, cell.right - cell.left), 0);
    const cellHeight = cells.reduce((most, cell) => Math.max(most, cell.top - cell.bottom), 0);
    const [stepX, stepY] = [1.04 * cellWidth, 1.14 * cellHeight];
    let best = { scale: -Infinity };
    for (let columns = 1; columns <= cells.length; columns++) {
      const size = [cellWidth + stepX * (columns - 1), cellHeight + stepY * (Math.ceil(cells.length / columns) - 1)];
      const scale = Math.min((width - 2 * PADDING) / size[0], (height - 2 * PADDING - CAPTION) / size[1]);
      if (scale > best.scale) best = { scale, columns, size };
    }
    const { scale, columns, size } = best;
    this.#cells = cells.map((cell, index) => ({ ...cell, x: stepX * (index % columns), y: stepY * Math.floor(index / columns) }));
    this.#whole = { scale, x: (width - scale * size[0]) / 2, y: (height + CAPTION - scale * size[1]) / 2 };
  }

  #paint() {
    const { canvas, context } = this;
    const [width, height, ratio] = [canvas.clientWidth, canvas.clientHeight, devicePixelRatio];
    const size = [Math.round(width * ratio), Math.round(height * ratio)];
    if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
    context.reset();
    this.#cells = [];
    if (!this.layout?.sheets.length || width < 50 || height < 50) return;
    this.#arrange(width, height);
    const scheme = document.documentElement.style.colorScheme;
    const isDark = scheme === "dark" || (scheme !== "light" && matchMedia("(prefers-color-scheme: dark)").matches);
    const ink = INKS[isDark ? "dark" : "light"];
    context.lineJoin = "round";
    context.font = "12px system-ui, sans-serif";
    this.layout.sheets.forEach((sheet, index) => {
      const matrix = this.#sheetMatrix(index);
      // Makes the next paths those of the sheet, or of a part on it, with lines of this many pixels.
      const enter = (lineWidth, placement) => {
        context.setTransform(ratio * matrix.a, 0, 0, ratio * matrix.d, ratio * matrix.e, ratio * matrix.f);
        if (placement) context.transform(...poseOf(placement));
        context.lineWidth = lineWidth / matrix.a;
      };
      const brush = { matrix, enter, ink };
      this.#paintStock(sheet, index, brush);
      this.#paintParts(sheet, brush, width, height);
      if (this.choice?.sheet === index) this.#paintChoice(brush);
    });
  }

  #draw(path, fill, stroke, rule = "evenodd") {
    const { context } = this;
    if (fill) {
      context.fillStyle = fill;
      context.fill(path, rule);
    }
    if (stroke) {
      context.strokeStyle = stroke;
      context.stroke(path);
    }
  }

  #paintStock(sheet, index, { matrix, enter, ink }) {
    const [{ context }, stock, cell] = [this, this.shapes.stock[sheet.stock], this.#cells[index]];
    const outline = new Path2D(stock.path);
    if (stock.width) outline.rect(0, 0, cell.right, cell.top);
    context.save();
    enter(1);
    this.#draw(outline, ink.stock, ink.edge);
    if (stock.zones.length) context.clip(outline, "evenodd");
    stock.zones.forEach((zone) => this.#draw(zone.path, zone.colour));
    context.restore();
    enter(1);
    sheet.offcuts.forEach((rings) => this.#draw(pathOf(rings), "#3c8c5a30", "#3c8c5a"));
    if (!stock.width && sheet.end !== null && sheet.end < cell.right) {
      this.#draw(pathOf([[[sheet.end, cell.bottom], [sheet.end, cell.top]]]), null, "#d32f2f");
    }
    if (index > 0 && 0.14 * matrix.a * (cell.top - cell.bottom) < 13) return;
    const corner = matrix.transformPoint({ x: cell.left, y: cell.top });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.fillStyle = ink.text;
    context.fillText(sheet.copies > 1 ? `${stock.id} × ${sheet.copies}` : stock.id, corner.x, corner.y - 4);
  }

  #paintParts(sheet, { matrix, enter, ink }, width, height) {
    const saturation = this.regions || this.layout.revision === null ? 12 : 48;
    // Overlapping parts come last and are translucent, so that their common ground shows darker.
    for (const overlapping of [false, true]) {
      for (const placement of sheet.placements) {
        if (placement[6] !== overlapping) continue;
        const part = this.shapes.parts[placement[0]];
        const { left, bottom, right, top } = part.bounds;
        const [{ x, y }, reach] = [this.#centreOf(placement, matrix), matrix.a * Math.hypot(right - left, top - bottom) / 2];
        if (x + reach < 0 || y + reach < 0 || x - reach > width || y - reach > height) continue;
        enter(Math.min(0.9, reach / 12), placement);
        const colour = `hsl(${(205 + 137.508 * placement[0]) % 360} ${saturation}% ${ink.lightness}%)`;
        this.#draw(part.path, overlapping ? "#e5393570" : colour, reach > 2 && (overlapping ? "#c62828" : ink.line));
        if (reach > 8) part.zones.forEach((zone) => this.#draw(zone.path, zone.colour));
      }
    }
    enter(1);
    if (sheet.cuts.length) this.#draw(pathOf(sheet.cuts), null, "#d32f2f");
  }

  #paintChoice({ matrix, enter, ink }) {
    const placement = this.chosenPlacement();
    if (this.regions) {
      enter(1);
      this.#draw(pathOf(this.regions.noFit.flat()), "#e5393524", "#e53935c0", "nonzero");
      // A place that only just holds the part has next to no area, so its line has to show it.
      enter(3);
      this.#draw(pathOf(this.regions.feasible), "#14a04650", "#14a046");
    }
    if (placement) {
      enter(2.5, placement);
      this.#draw(this.shapes.parts[placement[0]].path, null, ink.chosen);
    }
    if (this.regions?.centre) {
      const [[x, y], arm] = [this.regions.centre, 9 / matrix.a];
      enter(1);
      this.#draw(pathOf([[[x - arm, y], [x + arm, y]], [[x, y - arm], [x, y + arm]]]), null, ink.chosen);
    }
  }
}

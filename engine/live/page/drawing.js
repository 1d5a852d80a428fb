// A layout on a canvas, with zoom and pan. The world's y runs up, and its sheets lie in a grid.

import { isDark } from "./common.js";
import { fitted, nameSpot, namings } from "./names.js";
import { boundsOf, centreOf, partColour, pathOf, poseOf } from "./shapes.js";

const INKS = {
  light: { stock: "#f3eee4", edge: "#8a806e", line: "#33373d", text: "#565b64", saturation: 48, lightness: 80, chosen: "#0b66b2" },
  dark: { stock: "#2d2f35", edge: "#8b8f98", line: "#121316", text: "#b0b5be", saturation: 36, lightness: 70, chosen: "#ffffff" },
};
const ZONES = ["#f0c846", "#f08c28", "#cd3c32", "#823c96", "#6e5032"];
const RED = { fill: "#f4514bb0", line: "#d32f2f" };
const FONT = "Inter, system-ui, sans-serif";
// In pixels.
const PADDING = 14;
const CAPTION = 18;
const GAP = { across: 16, down: 30 };
const PADLOCK = new Path2D("M-4-1h8v6h-8zM-3-1v-2a3 3 0 0 1 6 0v2h-1.3v-2a1.7 1.7 0 0 0-3.4 0v2z");

// Gives each part and stock its path, its bounds and its zones.
export function prepared(shapes) {
  for (const owner of [...shapes.parts, ...shapes.stock]) {
    Object.assign(owner, { path: pathOf(owner.rings), bounds: boundsOf(owner.rings), zones: [] });
  }
  for (const part of shapes.parts) {
    part.linePath = part.lines.length ? pathOf(part.lines.map(([, points]) => points), false) : null;
  }
  const labels = [...new Set(shapes.marks.filter((mark) => mark.owners === "stock").map((mark) => mark.label))];
  for (const { owners, index, label, rings } of shapes.marks) {
    const colour = owners === "stock" ? `${ZONES[labels.indexOf(label) % ZONES.length]}8c` : "#1e5aaa30";
    shapes[owners][index].zones.push({ path: pathOf(rings), colour });
  }
  return shapes;
}

export class Drawing {
  shapes = null;
  layout = null;
  // { sheet, index, part }; the index is null for a part that is not placed.
  choice = null;
  regions = null;
  // For each sheet with faults, the indices of the placements that they name.
  faults = new Map();
  // What the last painting took, in milliseconds.
  cost = 0;
  #cells = [];
  #whole = null;
  // In the sheets' units.
  #captionRoom = null;
  // Null while the view follows the whole layout.
  #view = null;
  #isDue = false;
  // The chosen part while it is dragged: { sheet, placement, isForbidden }.
  #held = null;
  // The canvas without the held part, so that a drag repaints only that.
  #backdrop = null;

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

  get scale() {
    return (this.#view ?? this.#whole)?.scale ?? 1;
  }

  // Fills the canvas with one sheet.
  focusOn(sheet) {
    const cell = this.#cells[sheet];
    if (!cell) return;
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const across = cell.right - cell.left;
    const down = cell.top - cell.bottom;
    const scale = Math.min((width - 4 * PADDING) / across, (height - 4 * PADDING - CAPTION) / down);
    const x = width / 2 - scale * (cell.x + across / 2);
    this.#view = { scale, x, y: (height + CAPTION) / 2 - scale * (cell.y + down / 2) };
    this.redraw();
  }

  // The sheet under a point of the canvas, or else the nearest.
  sheetAt(x, y) {
    const distances = this.#cells.map(({ left, bottom, right, top }, sheet) => {
      const point = this.toSheet(sheet, x, y);
      return Math.hypot(Math.max(left - point.x, point.x - right, 0), Math.max(bottom - point.y, point.y - top, 0));
    });
    return distances.indexOf(Math.min(...distances));
  }

  toSheet(sheet, x, y) {
    return this.#sheetMatrix(sheet).inverse().transformPoint({ x, y });
  }

  // Shows the chosen part elsewhere, at once; null puts it back.
  hold(held) {
    const backdrop = held && this.#backdrop;
    this.#held = held;
    if (!backdrop) return this.#paint();
    this.context.reset();
    this.context.drawImage(backdrop, 0, 0);
    this.#paintHeld();
  }

  // Brings the chosen part into view.
  reveal() {
    const placement = this.chosenPlacement();
    if (!placement || !this.#view || !this.#cells[this.choice.sheet]) return;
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
    const [x, y] = centreOf(this.shapes.parts[placement[0]], placement);
    return { x: matrix.a * x + matrix.e, y: matrix.d * y + matrix.f };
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
    let best = { scale: -Infinity };
    for (let columns = 1; columns <= cells.length; columns++) {
      const rows = Math.ceil(cells.length / columns);
      // The gaps keep their size on screen, for the captions, until there are so many that they would take it all.
      const across = Math.min(GAP.across, 0.12 * width / columns);
      const down = Math.min(GAP.down, 0.28 * height / rows);
      const scale = Math.min(
        (width - 2 * PADDING - across * (columns - 1)) / (columns * cellWidth),
        (height - 2 * PADDING - CAPTION - down * (rows - 1)) / (rows * cellHeight),
      );
      if (scale > best.scale) best = { scale, columns, rows, stepX: cellWidth + across / scale, stepY: cellHeight + down / scale };
    }
    const { scale, columns, rows, stepX, stepY } = best;
    const size = [cellWidth + stepX * (columns - 1), cellHeight + stepY * (rows - 1)];
    this.#captionRoom = { width: stepX, height: rows > 1 ? stepY - cellHeight : Infinity };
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
    this.#backdrop = null;
    if (!this.layout?.sheets.length || width < 50 || height < 50) return;
    this.#arrange(width, height);
    this.layout.sheets.forEach((sheet, index) => {
      const brush = this.#brush(index);
      const { left, bottom, right, top } = this.#cells[index];
      const from = brush.matrix.transformPoint({ x: left, y: top });
      const to = brush.matrix.transformPoint({ x: right, y: bottom });
      const isInSight = to.x >= 0 && to.y >= 0 && from.x <= width && from.y - CAPTION <= height;
      if (isInSight) this.#paintStock(sheet, index, brush);
      // A part with a fault may lie outside its sheet.
      if (isInSight || this.faults.has(index)) this.#paintParts(sheet, index, brush, width, height);
      if (this.choice?.sheet === index) this.#paintChoice(brush);
    });
    if (!this.#held) return;
    this.#backdrop = new OffscreenCanvas(...size);
    this.#backdrop.getContext("2d").drawImage(canvas, 0, 0);
    this.#paintHeld();
  }

  #brush(sheet) {
    const { context } = this;
    const matrix = this.#sheetMatrix(sheet);
    const ratio = devicePixelRatio;
    context.lineJoin = "round";
    // Makes the next paths those of the sheet, or of a part on it, with lines of this many pixels.
    const enter = (lineWidth, placement) => {
      context.setTransform(ratio * matrix.a, 0, 0, ratio * matrix.d, ratio * matrix.e, ratio * matrix.f);
      if (placement) context.transform(...poseOf(placement));
      context.lineWidth = lineWidth / matrix.a;
    };
    return { matrix, enter, ink: INKS[isDark() ? "dark" : "light"] };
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
    enter(this.faults.has(index) ? 3 : 1);
    this.#draw(outline, ink.stock, this.faults.has(index) ? RED.line : ink.edge);
    if (stock.zones.length) context.clip(outline, "evenodd");
    stock.zones.forEach((zone) => this.#draw(zone.path, zone.colour));
    context.restore();
    enter(1);
    sheet.offcuts.forEach((rings) => this.#draw(pathOf(rings), "#3c8c5a30", "#3c8c5a"));
    if (!stock.width && sheet.end !== null && sheet.end < cell.right) {
      this.#draw(pathOf([[[sheet.end, cell.bottom], [sheet.end, cell.top]]]), null, "#d32f2f");
    }
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.font = `12px ${FONT}`;
    context.fillStyle = ink.text;
    context.textAlign = "center";
    context.textBaseline = "middle";
    for (const rings of sheet.offcuts) {
      const { point: [x, y], bands: [{ length, thickness }] } = (rings.spot ??= nameSpot({ rings, bounds: boundsOf(rings) }));
      const at = matrix.transformPoint({ x, y });
      if (matrix.a * length > 50 && matrix.a * thickness > 14) context.fillText("offcut", at.x, at.y);
    }
    if (index > 0 && matrix.a * this.#captionRoom.height < 12) return;
    const corner = matrix.transformPoint({ x: cell.left, y: cell.top });
    context.font = `${matrix.a * this.#captionRoom.height < CAPTION ? 10 : 12}px ${FONT}`;
    context.textAlign = "left";
    context.textBaseline = "alphabetic";
    const number = this.layout.sheets.length > 1 ? `${index + 1}` : "";
    const copies = sheet.copies > 1 ? `× ${sheet.copies}` : "";
    const material = sheet.material === stock.id ? "" : sheet.material;
    const captions = [[number, stock.id, material, copies], [number, material, copies], [number, copies]];
    const fits = (caption) => context.measureText(caption).width < matrix.a * this.#captionRoom.width - 4;
    const caption = captions.map((words) => words.filter(Boolean).join(" · ")).find(fits);
    context.fillText(caption ?? "", corner.x, corner.y - 4);
  }

  #paintParts(sheet, number, brush, width, height) {
    const { matrix, enter } = brush;
    const faulty = this.faults.get(number);
    const lifted = this.#held && this.choice.sheet === number ? this.choice.index : null;
    // Red parts come last and are translucent, so that their common ground shows darker.
    for (const isRed of [false, true]) {
      sheet.placements.forEach((placement, index) => {
        if ((placement[6] || Boolean(faulty?.has(index))) !== isRed || index === lifted) return;
        const { left, bottom, right, top } = this.shapes.parts[placement[0]].bounds;
        const { x, y } = this.#centreOf(placement, matrix);
        const reach = matrix.a * Math.hypot(right - left, top - bottom) / 2;
        if (x + reach < 0 || y + reach < 0 || x - reach > width || y - reach > height) return;
        this.#paintPart(placement, brush, reach, isRed);
      });
    }
    enter(1);
    // On a small picture the cuts would hide the parts.
    const cell = this.#cells[number];
    if (sheet.cuts.length && matrix.a * (cell.right - cell.left) > 160) this.#draw(pathOf(sheet.cuts, false), null, "#a8480f");
  }

  // `reach` is about its radius in pixels. What would be too small to see is left out.
  #paintPart(placement, { matrix, enter, ink }, reach, isRed) {
    const part = this.shapes.parts[placement[0]];
    const saturation = this.regions || this.layout.revision === null ? 12 : ink.saturation;
    enter(Math.min(0.9, reach / 12), placement);
    const colour = partColour(placement[0], saturation, ink.lightness);
    this.#draw(part.path, isRed ? RED.fill : colour, reach > 2 && (isRed ? RED.line : ink.line));
    if (reach < 8) return;
    part.zones.forEach((zone) => this.#draw(zone.path, zone.colour));
    if (part.linePath) this.#draw(part.linePath, null, "#17458f90");
    this.#paintName(part, placement, matrix, isRed ? "transparent" : colour);
  }

  // Along the longer side of the part's roomiest spot, and never upside down. A locked part gets a padlock.
  #paintName(part, placement, matrix, colour) {
    const { context } = this;
    part.nameSpot ??= nameSpot(part);
    const { point: [u, v], bands } = part.nameSpot;
    const [a, b, c, d, shiftX, shiftY] = poseOf(placement);
    const x = matrix.a * (a * u + c * v + shiftX) + matrix.e;
    const y = matrix.d * (b * u + d * v + shiftY) + matrix.f;
    const ratio = devicePixelRatio;
    const angles = [Math.atan(-b / a), Math.atan(-d / c)];
    const onScreen = ({ length, thickness }, axis) =>
      ({ angle: angles[axis], length: matrix.a * length, thickness: matrix.a * thickness });
    const sides = bands.map(onScreen).sort((first, second) => Math.abs(first.angle) - Math.abs(second.angle));
    context.font = `10px ${FONT}`;
    part.namings ??= namings(part.id, context);
    const lockWidth = placement[5] ? 13 : 0;
    const { side, lines, size } = fitted(part.namings, sides, lockWidth);
    context.setTransform(ratio, 0, 0, ratio, ratio * x, ratio * y);
    if (lines.length) context.rotate(side.angle > 1.57 ? side.angle - Math.PI : side.angle);
    context.font = `${size}px ${FONT}`;
    context.textAlign = "center";
    context.textBaseline = "middle";
    // A rim in the part's colour keeps grain lines from striking the name through.
    context.strokeStyle = colour;
    context.lineWidth = 3;
    context.fillStyle = "#15181d";
    lines.forEach((line, index) => {
      const at = [lockWidth / 2, 0.5 + 1.1 * size * (index - (lines.length - 1) / 2)];
      if (part.linePath) context.strokeText(line, ...at);
      context.fillText(line, ...at);
    });
    if (!lockWidth) return;
    context.translate(-Math.max(0, ...lines.map((line) => context.measureText(line).width)) / 2, 0);
    context.fill(PADLOCK);
  }

  #paintHeld() {
    const { sheet, placement, isForbidden } = this.#held;
    const brush = this.#brush(sheet);
    this.#paintPart(placement, brush, Infinity, isForbidden);
    brush.enter(2.5, placement);
    this.#draw(pathOf(this.shapes.parts[placement[0]].rings.slice(0, 1)), null, isForbidden ? RED.line : brush.ink.chosen);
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
      enter(this.#held ? 1 : 2.5, placement);
      this.#draw(pathOf(this.shapes.parts[placement[0]].rings.slice(0, 1)), null, this.#held ? ink.edge : ink.chosen);
    }
    if (this.regions?.centre) {
      const [[x, y], arm] = [this.regions.centre, 9 / matrix.a];
      enter(1);
      this.#draw(pathOf([[[x - arm, y], [x + arm, y]], [[x, y - arm], [x, y + arm]]]), null, ink.chosen);
    }
  }
}

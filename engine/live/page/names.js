// Where on a part its name goes, and how it is fitted in.

// In pixels.
const SIZE = { least: 8, pleasant: 10, most: 13 };
// A shorter stump of a name tells nothing.
const FEWEST_LETTERS = 9;

// The stretches of material along the line on which one coordinate has this value.
function stretches(rings, axis, value) {
  const crossings = [];
  for (const ring of rings) {
    ring.forEach((to, index) => {
      const from = ring.at(index - 1);
      if (from[axis] > value === to[axis] > value) return;
      const share = (value - from[axis]) / (to[axis] - from[axis]);
      crossings.push(from[1 - axis] + share * (to[1 - axis] - from[1 - axis]));
    });
  }
  crossings.sort((a, b) => a - b);
  return crossings.flatMap((start, index) => (index % 2 ? [] : [[start, crossings[index + 1]]]));
}

// How far material reaches along an axis on both sides of a point, doubled.
function span(rings, axis, point) {
  const at = point[axis];
  const [from, to] = stretches(rings, 1 - axis, point[1 - axis]).find(([from, to]) => from <= at && at <= to) ?? [at, at];
  return 2 * Math.min(at - from, to - at);
}

// The room for a line of text through a point, along an axis.
function band(rings, axis, point) {
  const thickness = Math.min(span(rings, 1 - axis, point), span(rings, axis, point) / 1.8);
  const edges = [-0.4, 0, 0.4].map((side) => point.with(1 - axis, point[1 - axis] + side * thickness));
  return { length: Math.min(...edges.map((edge) => span(rings, axis, edge))), thickness };
}

// A roomy spot within a part, clear of its holes, with the room for a name along x and along y.
export function nameSpot({ rings, bounds }) {
  const LINES = 9;
  const room = ({ bands }) => Math.max(...bands.map(({ length, thickness }) => length * thickness));
  const spotAt = (point) => ({ point, bands: [0, 1].map((axis) => band(rings, axis, point)) });
  let best = spotAt([(bounds.left + bounds.right) / 2, (bounds.bottom + bounds.top) / 2]);
  for (let line = 0; line < LINES; line++) {
    const y = bounds.bottom + (bounds.top - bounds.bottom) * (line + 0.5) / LINES;
    for (const [left, right] of stretches(rings, 1, y).slice(0, LINES)) {
      const spot = spotAt([(left + right) / 2, y]);
      if (room(spot) > 1.05 * room(best)) best = spot;
    }
  }
  return best;
}

// The name on one line, and on two if it has a place to break. Widths are in sizes of the context's font of 10 pixels.
export function namings(name, context) {
  const breaks = [...name.matchAll(/[ _-](?=.)/g)].map(({ index }) => index + 1);
  const [middle] = breaks.sort((a, b) => Math.abs(2 * a - name.length) - Math.abs(2 * b - name.length));
  const ways = middle ? [[name], [name.slice(0, middle).trim(), name.slice(middle)]] : [[name]];
  return ways.map((lines) => ({ lines, width: Math.max(...lines.map((line) => context.measureText(line).width)) / 10 }));
}

// The side, the lines and the size for a name. `sides` are the part's bands in pixels, the more level one first.
export function fitted(ways, sides, reserved) {
  const room = (side) => 0.92 * side.length - reserved;
  const sized = (side) => ({ lines, width }) =>
    ({ side, lines, size: Math.floor(Math.min(SIZE.most, 0.85 * side.thickness / lines.length, room(side) / width)) });
  const choices = sides.flatMap((side) => ways.map(sized(side)));
  const whole = choices.find(({ size }) => size >= SIZE.pleasant) ?? choices.find(({ size }) => size >= SIZE.least);
  if (whole) return whole;
  // The end of a name often tells it from its kin, so the middle goes.
  const side = sides[0].length >= sides[1].length ? sides[0] : sides[1];
  const letters = [...ways[0].lines[0]];
  const count = Math.floor(letters.length * room(side) / (SIZE.least * ways[0].width));
  const half = Math.floor(count / 2) - 1;
  const isLegible = count >= FEWEST_LETTERS && count < letters.length && side.thickness >= SIZE.least;
  return { side, lines: isLegible ? [[...letters.slice(0, half), "…", ...letters.slice(-half)].join("")] : [], size: SIZE.least };
}

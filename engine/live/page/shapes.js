// The little geometry that it takes to draw. A shape is a list of rings, and a ring a list of [x, y].

export function pathOf(rings, isClosed = true) {
  const path = new Path2D();
  for (const ring of rings) {
    ring.forEach(([x, y], index) => (index ? path.lineTo(x, y) : path.moveTo(x, y)));
    if (isClosed) path.closePath();
  }
  return path;
}

export function boundsOf(rings) {
  const bounds = { left: Infinity, bottom: Infinity, right: -Infinity, top: -Infinity };
  for (const [x, y] of rings.flat()) {
    bounds.left = Math.min(bounds.left, x);
    bounds.bottom = Math.min(bounds.bottom, y);
    bounds.right = Math.max(bounds.right, x);
    bounds.top = Math.max(bounds.top, y);
  }
  return bounds;
}

// The matrix that takes a part's drawing to its sheet.
export function poseOf([, x, y, rotation, mirror]) {
  const cos = Math.cos(rotation * Math.PI / 180);
  const sin = Math.sin(rotation * Math.PI / 180);
  const flip = mirror ? -1 : 1;
  return [cos * flip, sin * flip, -sin, cos, x, y];
}

// Where the centre of a part's drawn bounds lies on its sheet.
export function centreOf({ bounds }, placement) {
  const [a, b, c, d, shiftX, shiftY] = poseOf(placement);
  const x = (bounds.left + bounds.right) / 2;
  const y = (bounds.bottom + bounds.top) / 2;
  return [a * x + c * y + shiftX, b * x + d * y + shiftY];
}

// Steps of the golden angle keep neighbours apart. Red is left out: it means a fault.
export const partColour = (index, saturation, lightness) =>
  `hsl(${25 + 0.83 * ((215 + 137.508 * index) % 360)} ${saturation}% ${lightness}%)`;

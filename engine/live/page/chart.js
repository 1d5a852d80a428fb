// Utilisation over time: the runs in the panes in their colours, over the earlier ones.

const MARGIN = { left: 56, right: 14, top: 16, bottom: 18 };
const MOST_EARLIER = 12;

function shape(tag, attributes, text) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  if (text) made.textContent = text;
  return made;
}

function ticks(low, high, most) {
  const rough = (high - low) / Math.max(most, 2);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 5, 10].find((factor) => factor * unit >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => +((first + index) * step).toPrecision(9));
}

export function drawChart(svg, runs, [first, second]) {
  const earlier = runs.filter((run) => run !== first && run !== second).slice(-MOST_EARLIER);
  const lines = [...earlier.map((run) => [run, "earlier"]), [second, "second"], [first, "first"]]
    .filter(([run]) => run?.trace.length);
  if (!lines.length) return svg.replaceChildren();

  // A first rough layout would squeeze all that matters into the top of the plot, so the start may run off it.
  const settled = lines.flatMap(([{ trace, seconds }]) =>
    trace.filter((_, index) => !(trace[index + 1]?.[0] < 0.01 * seconds)).map(([, value]) => value));
  const padding = Math.max(0.08 * (Math.max(...settled) - Math.min(...settled)), 0.05);
  const [low, high] = [Math.min(...settled) - padding, Math.max(...settled) + padding];
  const duration = Math.max(...lines.map(([run]) => run.seconds), 0.01);
  const { width, height } = svg.getBoundingClientRect();
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const x = (seconds) => +(MARGIN.left + (right - MARGIN.left) * seconds / duration).toFixed(1);
  const y = (value) => +(bottom + (MARGIN.top - bottom) * Math.min(Math.max((value - low) / (high - low), 0), 1)).toFixed(1);

  const marks = [];
  for (const value of ticks(low, high, height / 32)) {
    marks.push(shape("path", { d: `M${MARGIN.left} ${y(value)}H${right}` }));
    marks.push(shape("text", { x: MARGIN.left - 5, y: y(value) + 4, "text-anchor": "end" }, `${value} %`));
  }
  for (const seconds of ticks(0, duration, width / 80)) {
    marks.push(shape("text", { x: x(seconds), y: height - 3, "text-anchor": "middle" }, `${seconds} s`));
  }
  let free = 0;
  for (const [seconds, name] of first?.steps ?? []) {
    const at = Math.max(x(seconds), free);
    marks.push(shape("path", { class: "step", d: `M${x(seconds)} ${MARGIN.top - 3}V${bottom}` }));
    marks.push(shape("text", { x: Math.min(at, width - 7 * name.length), y: 10 }, name));
    free = at + 6.2 * name.length + 10;
  }
  for (const [{ trace, seconds, number }, role] of lines) {
    const steps = trace.map(([time, value], index) => (index ? `H${x(time)}V${y(value)}` : `M${x(time)} ${y(value)}`));
    const line = shape("path", { class: role, d: `${steps.join("")}H${x(seconds)}` });
    line.append(shape("title", {}, `Run ${number}`));
    marks.push(line);
  }
  svg.replaceChildren(...marks);
}

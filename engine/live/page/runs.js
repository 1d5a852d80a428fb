// The table of runs, newest first. Rows are changed in place, so that the keyboard's focus stays where it is.

import { element, result, setText } from "./common.js";

const COLUMNS = ["number", "", "number", "number", "", "number", "number", ""];

export class RunTable {
  #rows = new Map();

  // `choose(pane, number)` hears which run a pane is to show; null for none.
  constructor(body, choose) {
    Object.assign(this, { body, choose });
  }

  update(runs, shown) {
    for (const [number, row] of this.#rows) {
      if (number >= runs[0].number) break;
      row.remove();
      this.#rows.delete(number);
    }
    let previous;
    for (const run of runs) {
      const row = this.#rows.get(run.number) ?? this.#add(run.number);
      const utilisation = run.figures?.utilisation;
      const gain = Math.round(100 * (utilisation - previous)) / 100;
      const texts = [
        run.number,
        run.changes.join(", ") || (run.number === 1 ? "the first run" : "nothing"),
        run.figures ? `${utilisation.toFixed(2)} %` : "",
        Number.isNaN(gain) ? "" : `${gain < 0 ? "−" : "+"}${Math.abs(gain).toFixed(2)}`,
        result(run),
        run.seed,
        `${run.seconds.toFixed(1)} s`,
        run.status,
      ];
      texts.forEach((text, column) => setText(row.cells[2 + column], String(text)));
      row.cells[5].classList.toggle("gain", gain > 0);
      row.cells[5].classList.toggle("loss", gain < 0);
      row.cells[9].classList.toggle("failed", run.status === "failed");
      row.querySelectorAll("input").forEach((input, pane) => (input.checked = shown[pane] === run));
      previous = utilisation ?? previous;
    }
  }

  #add(number) {
    const inputs = [
      { type: "radio", name: "show", ariaLabel: `Show run ${number}`, onchange: () => this.choose(0, number) },
      {
        type: "checkbox",
        ariaLabel: `Show run ${number} beside it`,
        onchange: ({ target }) => this.choose(1, target.checked ? number : null),
      },
    ];
    const row = element(
      "tr",
      {},
      ...inputs.map((input) => element("td", {}, element("input", input))),
      ...COLUMNS.map((className) => element("td", { className })),
    );
    this.body.prepend(row);
    this.#rows.set(number, row);
    return row;
  }
}

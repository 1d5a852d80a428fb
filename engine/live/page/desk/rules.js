// The rules and the search, with forms made from the options that the plugins declare.

import { h } from "./dom.js";
import { changeSetup, pickFiles, store } from "./store.js";
import { button, capitalised, card, checkbox, field, numberInput, select, textInput, toggle } from "./widgets.js";

const TITLES = { guillotine: "Panel saw" };
const TIMES = [[2, "2 seconds"], [10, "10 seconds"], [30, "30 seconds"], [60, "1 minute"], [300, "5 minutes"], [1800, "30 minutes"]];

// Plugins whose options are unfolded. Forms are only made for these, as a search may have dozens.
const unfolded = new Set();

const titleOf = (name) => TITLES[name] ?? capitalised(name.replaceAll(/[-_]/g, " "));

function optionControl(plugin, option) {
  const { name, type, choices, least, most } = option;
  const key = `${plugin}.${name}`;
  const value = store.state.setup.options[key] ?? option.value ?? option.default;
  const set = (chosen) => changeSetup(({ options }) => (options[key] = chosen === "" ? undefined : chosen));
  const attributes = { name: key };
  if (type === "flag") return toggle(titleOf(name), option.help, checkbox(value, set, attributes));
  const control = type !== "text"
    ? numberInput(value, set, { ...attributes, min: least, max: most, step: type === "integer" ? 1 : "any" })
    : choices.length
      ? select(String(value), choices.map((choice) => [choice, choice]), set, attributes)
      : textInput(value, set, attributes);
  return field(titleOf(name), control, option.help);
}

const optionForm = ({ name, options }) => options.length > 0 && h("div.options", {}, options.map((option) => optionControl(name, option)));

export function rulesCard(job) {
  const { catalogue, state } = store;
  const active = job.plugins.filter((plugin) => plugin.kind === "constraint");
  const offered = catalogue.rules.filter((rule) => !active.some(({ name }) => name === rule.name));
  const rule = ({ name, help }) => {
    const plugin = active.find((other) => other.name === name);
    const isChosen = state.setup.rules.includes(name);
    const isGiven = Boolean(plugin) && !isChosen;
    const set = (isOn) => changeSetup((setup) => (setup.rules = [...setup.rules.filter((other) => other !== name), ...(isOn ? [name] : [])]));
    const control = checkbox(isChosen || isGiven, set, { name, disabled: isGiven });
    return h("div.rule", { key: name }, toggle(titleOf(name), isGiven ? `${help} The job or its pipeline asks for it.` : help, control), plugin && optionForm(plugin));
  };
  const isOffered = ({ name }) => catalogue.rules.some((other) => other.name === name);
  const all = [...active, ...offered].sort((a, b) => isOffered(b) - isOffered(a) || a.name.localeCompare(b.name));
  return card("Rules", {}, all.map(rule));
}

export function timeSelect() {
  const { seconds, isNesting } = store.state;
  const own = TIMES.some(([time]) => time === seconds) ? [] : [[seconds, seconds ? `${seconds} seconds` : "the given iterations"]];
  const set = (time) => changeSetup((setup) => (setup.seconds = time));
  return field("Search for", select(seconds, [...own, ...TIMES], set, { id: "time", disabled: isNesting }));
}

export function searchCard(job) {
  const { catalogue, state } = store;
  const pipelines = [
    ["default", "The best for this job"],
    catalogue.given && ["given", catalogue.given],
    state.uploadedPipeline && ["uploaded", state.uploadedPipeline],
    ...catalogue.pipelines.map(({ name }) => [{ "built-in": name }, name]),
  ];
  const help = catalogue.pipelines.find(({ name }) => name === state.setup.pipeline["built-in"])?.help;
  const choosePipeline = (pipeline) => changeSetup((setup) => (setup.pipeline = pipeline));
  const goals = job.stock[0]?.width
    ? [["min-length", "All parts on the shortest length"]]
    : [["min-cost", "All parts on the cheapest stock"], ["max-value", "The most that fits the stock"]];
  const chooseGoal = (goal) => changeSetup(({ edits }) => (edits.objective = goal));
  const plugins = [...job.plugins.filter(({ kind }) => kind !== "constraint"), { name: "engine", options: catalogue.engine }];
  const isFirst = (plugin) => plugin.options.length && plugins.find(({ name }) => name === plugin.name) === plugin;
  const folder = (plugin) => {
    const ontoggle = ({ target }) => {
      unfolded[target.open ? "add" : "delete"](plugin.name);
      store.render();
    };
    const isOpen = unfolded.has(plugin.name);
    return h("details", { key: plugin.name, open: isOpen, ontoggle },
      h("summary", {}, titleOf(plugin.name), h("small", {}, plugin.kind)),
      isOpen && [h("p.hint", {}, plugin.help), optionForm(plugin)]);
  };
  return card("Search", {},
    h("div.row.even", {}, field("Aim", select(job.objective, goals, chooseGoal, { id: "objective" })), timeSelect()),
    h("div.row", {},
      field("Pipeline", select(state.setup.pipeline, pipelines.filter(Boolean), choosePipeline, { id: "pipeline" })),
      button("Your own", () => pickFiles("pipeline"), { icon: "upload", id: "add-pipeline" })),
    help && h("p.hint", {}, help),
    h("details", {}, h("summary", {}, "Its options"), plugins.filter(isFirst).map(folder)));
}

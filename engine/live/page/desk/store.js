// What the server has said, and the requests that change it. The page itself keeps nothing that a reload would lose.

import { get, sleep } from "../common.js";
import { prepared } from "../drawing.js";

export const store = {
  catalogue: null,
  state: null,
  job: null,
  // The latest search: { run, lines, picture }.
  search: null,
  // While it is asked for: { picture } of what the search is separating, overlaps and all.
  working: null,
  // How many requests are under way.
  pending: 0,
  isGone: false,
  message: null,
  render: () => {},
};

let queue = Promise.resolve();
let isFollowing = false;

// What the server has to say against a request.
class Refusal extends Error {
  constructor({ message, details }) {
    super(message);
    this.details = details;
  }
}

export function tell(message, details = "", isError = true) {
  store.message = message && { message, details, isError };
  store.render();
}

export async function request(path, options) {
  const response = await fetch(path, options);
  if (response.ok) return response;
  throw new Refusal(response.status === 409 ? await response.json() : { message: await response.text() });
}

export async function post(path, body) {
  const options = { method: "POST", body: JSON.stringify(body) };
  return (await request(`${path}?revision=${store.state.revision}`, options)).json();
}

async function adopt(state) {
  if (state.job !== (store.job?.revision ?? null)) {
    const job = await get("job");
    store.job = job && prepared(job);
  }
  store.state = state;
  if (state.isNesting && !isFollowing) follow();
}

const catchUp = async () => adopt(await get("state"));

// Requests are made one after another, so that each builds on the last.
export function enqueue(work) {
  store.pending += 1;
  store.render();
  queue = queue.then(work).catch(async (error) => {
    // A request also fails if its file cannot be read, so only a second failure means that the server has gone.
    await catchUp().then(() => tell(error.message, error.details), () => (store.isGone = true));
  }).finally(() => {
    store.pending -= 1;
    store.render();
  });
  return queue;
}

export async function send(action) {
  const { state, chosen } = await post("do", action);
  store.message = null;
  await adopt(state);
  return chosen;
}

export const act = (action) => enqueue(() => send(action));

export const refresh = () => enqueue(catchUp);

export function changeSetup(change) {
  return enqueue(() => {
    const setup = structuredClone(store.state.setup);
    change(setup);
    return send({ setup });
  });
}

// Sets keys of a part or a stock among the edits. A key that is undefined goes back to what the files say.
export function edit(entries, id, keys) {
  const entry = entries.find((other) => other.id === id) ?? entries[entries.push({ id }) - 1];
  Object.assign(entry, keys);
}

export function upload(files, purpose) {
  if (!files.length) return;
  enqueue(async () => {
    const names = files.map((file) => file.name);
    const twice = names.find((name, index) => names.indexOf(name) < index);
    if (twice) throw new Error(`two of these files are called ${twice}; rename one of them`);
    const replaced = names.filter((name) => store.state.files.some((file) => file.name === name));
    for (const file of files) {
      if (file.size > store.catalogue.largestFile) {
        throw new Error(`${file.name} is larger than ${store.catalogue.largestFile >> 20} MB`);
      }
      await request(`upload?${new URLSearchParams({ name: file.name })}`, { method: "POST", body: file });
    }
    await send({ add: { names, purpose } });
    if (replaced.length) tell(`Replaced the earlier ${replaced.join(", ")}`, "", false);
  });
}

export function pickFiles(purpose) {
  const picker = document.getElementById("picker");
  picker.multiple = purpose !== "pipeline";
  picker.onchange = () => {
    upload([...picker.files], purpose);
    picker.value = "";
  };
  picker.click();
}

// Drawing competes with the search for the processor, so the pause between two pictures grows with the search.
async function follow() {
  isFollowing = true;
  store.search = { lines: [] };
  try {
    for (let after = null, isOver = false; !isOver; ) {
      const pause = Math.round(Math.min(Math.max(300, 200 * (store.search.run?.seconds ?? 0)), 2000));
      const news = await get("search", { after, pause });
      const [run] = news.runs;
      const lines = [...store.search.lines, ...news.lines].slice(-50);
      store.search = { run, lines, picture: news.picture ?? store.search.picture, heard: performance.now() };
      after = news.revision;
      isOver = news.refusal || (run && run.status !== "running");
      store.render();
    }
  } catch {
    store.isGone = true;
  }
  isFollowing = false;
  refresh();
}

export async function showWorking(isWanted) {
  const working = (store.working = isWanted ? {} : null);
  while (working && store.working === working && store.state.isNesting) {
    working.picture = await get("working").catch(() => null);
    store.render();
    await sleep(300);
  }
  if (store.working === working) store.working = null;
  store.render();
}

export async function start() {
  store.catalogue = await get("catalogue");
  await catchUp();
  const news = store.state.isNesting ? null : await get("search");
  if (news) store.search = { run: news.runs[0], lines: news.lines };
}

// Users' text reaches the page only as text nodes, never as markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Setting the same text again would make the browser lay the page out again.
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

// Null if the server has no such thing (any more).
export async function get(path, parameters = {}) {
  const given = Object.entries(parameters).filter(([, value]) => value != null);
  const response = await fetch(`${path}?${new URLSearchParams(given)}`);
  if (response.status === 404) return null;
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

export const sleep = (milliseconds) => new Promise((wake) => setTimeout(wake, milliseconds));

export const readable = (number) => String(Math.abs(number) < 1e-9 ? 0 : Number(number.toPrecision(6)));

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export function result({ figures }) {
  if (!figures) return "";
  const { used, placed, unplaced, optimal } = figures;
  const parts = unplaced ? `${placed} of ${placed + unplaced} parts` : counted(placed, "part");
  return `${parts} on ${used}${optimal ? " (optimal)" : ""}`;
}

export function isDark() {
  const scheme = document.documentElement.style.colorScheme;
  return scheme === "dark" || (scheme !== "light" && matchMedia("(prefers-color-scheme: dark)").matches);
}

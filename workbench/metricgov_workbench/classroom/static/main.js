// Wires the page together. It computes nothing: every view is built in Python.

import { watchMoves } from "./dragging.js";
import { save, watchUploads } from "./files.js";
import { patchChildren } from "./patch.js";
import { Session } from "./session.js";

const [view, problem, busy, summary, dialog] = ["view", "problem", "busy", "summary", "load"].map(
  (id) => document.getElementById(id),
);
const MOVES = ["drag", "nudge"];
const session = new Session({ shown, failed, idle: (idle) => (view.ariaBusy = String(!idle)) });
let searches = 0;

function shown(page, { gesture, address }) {
  const first = !view.hasChildNodes();
  const focused = document.activeElement;
  patchChildren(view, [page.body]);
  if (!first) problem.textContent = "";
  if (MOVES.includes(gesture?.do)) return; // the address and the summary wait for "settle"

  if (location.hash.slice(1) !== page.address) {
    history[address === undefined ? "pushState" : "replaceState"](null, "", `#${page.address}`);
  }
  document.title = `${page.title} · metricgov classroom`;
  summary.textContent = page.summary;
  for (const link of document.querySelectorAll("nav a")) {
    const current = link.dataset.section === page.section;
    link.ariaCurrent = current ? "page" : null;
    if (current && "resumes" in link.dataset) link.hash = page.address;
  }
  if (!focused.isConnected) (view.querySelector("[data-lead]") ?? view).focus();
  if (page.download) save(page.download);
}

function failed(message, { source, address }) {
  problem.textContent = message;
  source?.setAttribute("aria-invalid", "true");
  if (address && !view.hasChildNodes()) session.open("");
}

async function search(gesture, message) {
  const mine = ++searches;
  busy.textContent = message;
  const answer = await session.search(gesture);
  if (mine === searches) busy.textContent = "";
  return answer;
}

async function act(control, value) {
  const { busy: message, typing, ...gesture } = control.dataset;
  delete control.dataset.typing;
  if (!message) return session.send({ ...gesture, value }, control);
  const answer = await search(gesture, message);
  if (answer.error) problem.textContent = answer.error;
}

view.addEventListener("click", ({ target }) => {
  const control = target.closest("button");
  if (control?.dataset.do) act(control, control.dataset.value);
  if (control?.dataset.opens) dialog.showModal();
});
view.addEventListener("input", ({ target }) => (target.dataset.typing = ""));
view.addEventListener("change", ({ target }) => act(target, target.value));
problem.addEventListener("click", () => (problem.textContent = ""));
addEventListener("keydown", ({ key }) => key === "Escape" && (problem.textContent = ""));
addEventListener("hashchange", () => session.open(location.hash.slice(1)));
watchMoves(view, (gesture) => session.send(gesture), () => session.send({ do: "settle" }));
watchUploads(dialog, (gesture) => search(gesture, "Reading the file…"));
session.open(location.hash.slice(1));

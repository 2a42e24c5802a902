// Fills in the summary and the conflicts, starts the views, and keeps them on one state.

/** @type {number} How many conflicted cells get a link. */
const MOST_CELLS = 500;

/** @type {(state: number, symbol?: number) => void} */
function select(state, symbol) {
  // The neighbourhood changes height. What is below it must not move from under the pointer.
  const before = byId("parse").getBoundingClientRect().top;
  showState(state);
  showRow(state, symbol);
  if (before < innerHeight / 2 || byId("parse").contains(document.activeElement)) {
    scrollBy(0, byId("parse").getBoundingClientRect().top - before);
  }
}

/** @type {() => void} */
function showSummary() {
  const { count, summary, diagnostics } = data.conflicts;
  const sizes = [plural(data.productions.length - data.entries, "production"), plural(data.states.length, "state")];
  byId("facts").append(
    ...[data.algorithm, ...sizes].map((fact) => html("li", {}, fact)),
    html("li", { class: count ? "bad" : "good" }, count ? plural(count, "conflict") : "no conflicts"),
  );
  byId("verdict").textContent = summary;
  byId("diagnostics").append(...diagnostics.map((text) => html("pre", { class: "card" }, text)));
  const cells = Object.entries(data.contested).filter(([, { mark }]) => mark === "conflict");
  for (const [key, { actions }] of cells.slice(0, MOST_CELLS)) {
    const [state, symbol] = key.split(",").map(Number);
    const text = `state ${state} on ${data.names[symbol]}: ${actions.map(abbreviate).join("/")}`;
    byId("cells").append(stateLink(state, { class: "chip conflict", href: "#parse", "data-symbol": symbol }, text));
  }
}

addEventListener("click", (event) => {
  const link = /** @type {Element} */ (event.target).closest("[data-state]");
  if (!link) return;
  const symbol = link.getAttribute("data-symbol");
  event.preventDefault();
  select(Number(link.getAttribute("data-state")), symbol ? Number(symbol) : undefined);
  const goal = link.getAttribute("href");
  if (goal) byId(goal.slice(1)).scrollIntoView({ block: "nearest" });
});

showSummary();
startRules();
startStates();
startTable();
startTrace();

// A card for each rule: its railroad diagram, its productions and its sets.

/** @type {number} How many cards are drawn at first. */
const FIRST_RULES = 6;

/** @type {(card: Card) => HTMLElement} */
function ruleCard({ name, rule, diagram }) {
  const own = rule === null ? undefined : data.rules[rule];
  const numbered = (/** @type {number} */ id) => html("li", {}, html("span", { class: "soft" }, `(${id}) `), productionText(id));
  const lines = own?.productions.map(numbered) ?? [];
  const body = html("div", { class: "body" });
  body.innerHTML = diagram;
  body.append(html("ol", {}, ...lines));
  const rows = own
    ? [
        ["Nullable", "", own.nullable ? "yes" : "no"],
        ["First", "terminal", spell(data.lists[own.first])],
        ["Follow", "terminal", spell(data.lists[own.follow])],
      ]
    : [["Productions", "soft", "none of its own: it is expanded wherever it is used"]];
  const sets = rows.flatMap(([label, kind, text]) => [html("dt", {}, label), html("dd", { class: kind }, text)]);
  const title = html("h3", { class: "nonterminal" }, name);
  const list = Math.max(0, ...lines.map((line) => textWidth(line.textContent ?? "")));
  const width = Math.max(400, Number(body.querySelector("svg")?.getAttribute("width") ?? 0) + list + 64);
  return html("article", { class: "card", style: `flex-basis: ${width}px` }, title, body, html("dl", {}, ...sets));
}

/** @type {() => number[]} The nonterminals, but for the added start symbols. */
function ownRules() {
  const all = data.rules.map((_, index) => data.terminals + index);
  return all.filter((symbol) => data.rules[symbol - data.terminals].productions[0] >= data.entries);
}

/** @type {(most?: number) => void} Draws the rules that match the filter, an exact match first. */
function showRules(most = FIRST_RULES) {
  const wanted = byId("filter").value.trim();
  const found = data.cards.filter(({ name }) => name.toLowerCase().includes(wanted.toLowerCase()));
  found.sort((a, b) => Number(b.name === wanted) - Number(a.name === wanted));
  byId("rules").replaceChildren(...(found.length ? found.slice(0, most).map(ruleCard) : ["No rule has that name."]));
  byId("more").hidden = found.length <= most;
  byId("more").textContent = `Show more (${found.length - most} left)`;
  byId("more").onclick = () => showRules(most + 10 * FIRST_RULES);
}

/** @type {() => void} */
function startRules() {
  byId("filter").oninput = () => showRules();
  byId("rules").onclick = (event) => {
    const box = /** @type {Element} */ (event.target).closest(".railroad .nonterminal");
    if (!box) return;
    // `list<expr>` leads to the rule `list<X>` and to what it expands to.
    byId("filter").value = (box.textContent?.trim() ?? "").replace(/^(\w+<).*/, "$1");
    showRules();
    byId("grammar").scrollIntoView();
  };
  showRules();
}

// A card for each rule: its railroad diagram, its productions and its sets.

/** @type {number} How many cards are drawn at first. */
const FIRST_RULES = 6;

/** @type {(symbol: number) => HTMLElement} */
function ruleCard(symbol) {
  const { productions, nullable, first, follow, diagram } = data.rules[symbol - data.terminals];
  const lines = productions.map((id) => html("li", {}, html("span", { class: "soft" }, `(${id}) `), productionText(id)));
  const body = html("div", { class: "body" });
  body.innerHTML = diagram;
  body.append(html("ol", {}, ...lines));
  const sets = [
    ["Nullable", "", nullable ? "yes" : "no"],
    ["First", "terminal", spell(data.lists[first])],
    ["Follow", "terminal", spell(data.lists[follow])],
  ].flatMap(([name, kind, text]) => [html("dt", {}, name), html("dd", { class: kind }, text)]);
  const title = html("h3", { class: "nonterminal" }, data.names[symbol]);
  const list = Math.max(...lines.map((line) => textWidth(line.textContent ?? "")));
  const width = Math.max(400, Number(body.querySelector("svg")?.getAttribute("width")) + list + 64);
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
  const found = ownRules().filter((symbol) => data.names[symbol].toLowerCase().includes(wanted.toLowerCase()));
  found.sort((a, b) => Number(data.names[b] === wanted) - Number(data.names[a] === wanted));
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
    byId("filter").value = box.textContent?.trim() ?? "";
    showRules();
    byId("grammar").scrollIntoView();
  };
  showRules();
}

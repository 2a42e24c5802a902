// The selected state: lit in the picture, and drawn with its items between its neighbours.

/** @type {number} The height of a neighbour with its margins. */
const NEIGHBOUR = 32;
/** @type {number} How many neighbours a side has at first. */
const FIRST_NEIGHBOURS = 12;

/** @type {(state: number) => HTMLElement} */
function itemBox(state) {
  const { kernel, closure } = data.states[state];
  /** @type {(item: Item, kind: string) => HTMLElement} */
  const row = ([production, dot, list], kind) => {
    const lookaheads = spell(data.lists[list]);
    const text = html("td", { class: kind }, productionText(production, dot));
    return html("tr", {}, text, html("td", { title: lookaheads }, lookaheads));
  };
  const added = closure.flatMap(([first, list], index) => {
    const all = data.rules[data.productions[first].lhs - data.terminals].productions;
    const end = all.indexOf(closure[index + 1]?.[0]);
    return all.slice(all.indexOf(first), end < 0 ? undefined : end).map((id) => row([id, 0, list], "soft"));
  });
  const title = html("h3", {}, `State ${state}`, html("a", { href: "#parse", "data-state": state }, "table row ↓"));
  return html("div", { class: "items" }, title, html("table", {}, ...kernel.map((item) => row(item, "")), ...added));
}

/** @type {(states: number[], most: number, showMore: () => void) => HTMLElement} */
function neighbours(states, most, showMore) {
  const column = html("div", { class: "neighbours" });
  for (const state of states.slice(0, most)) {
    const items = data.states[state].kernel.map(([production, dot]) => productionText(production, dot));
    const number = html("b", { class: "shift" }, `${state} `);
    column.append(stateLink(state, { class: "chip", title: items.join("\n") }, number, items[0]));
  }
  if (states.length > most) column.appendChild(html("button", {}, `${states.length - most} more`)).onclick = showMore;
  return column;
}

/** @type {(symbols: number[], hasMore: boolean, isInward: boolean) => SVGElement} Arrows to or from a column. */
function fan(symbols, hasMore, isInward) {
  const label = Math.max(0, ...symbols.map((symbol) => textWidth(data.names[symbol]))) + 24;
  const [width, height] = [symbols.length ? label + 56 : 0, (symbols.length + Number(hasMore)) * NEIGHBOUR];
  const arrows = symbols.map((symbol, index) => {
    const y = (index + 0.5) * NEIGHBOUR;
    const hub = height / 2 + (isInward ? 0 : (y - height / 2) / Math.max(6, symbols.length));
    const line = isInward ? `M0 ${y}C28 ${y} 28 ${hub} 56 ${hub}` : `M0 ${hub}C28 ${hub} 28 ${y} 56 ${y}`;
    const text = svg("text", { x: 62, y: (isInward ? hub : y) - 5, class: kindOf(symbol) }, data.names[symbol]);
    return svg("g", {}, svg("path", { d: `${line}H${width}m-7 -4l7 4l-7 4` }), isInward && index ? "" : text);
  });
  return svg("svg", { width, height, overflow: "visible" }, ...arrows);
}

/** @type {(state: number, most?: number) => void} */
function showNeighbourhood(state, most = FIRST_NEIGHBOURS) {
  const side = data.states[state].on < data.terminals ? "shifts" : "gotos";
  const before = [...data.states.keys()].filter((other) => data.lists[data.states[other][side]].includes(state));
  const after = successors(state);
  const showMore = () => showNeighbourhood(state, most * 4);
  byId("neighbourhood").replaceChildren(
    neighbours(before, most, showMore),
    fan(before.slice(0, most).map(() => data.states[state].on), before.length > most, true),
    itemBox(state),
    fan(after.slice(0, most).map((other) => data.states[other].on), after.length > most, false),
    neighbours(after, most, showMore),
  );
}

/** @type {(state: number) => void} */
function showState(state) {
  byId("state").value = String(state);
  for (const part of byId("picture").querySelectorAll("g")) {
    part.classList.toggle("current", (part.dataset.state ?? part.dataset.from) === String(state));
  }
  showNeighbourhood(state);
}

/** @type {() => void} The picture shrinks to fit, but only as far as it can be read. */
function startStates() {
  const picture = byId("picture").querySelector("svg");
  const width = Number(picture?.getAttribute("width"));
  if (picture) Object.assign(picture.style, { maxWidth: `${width}px`, minWidth: `${width * 0.75}px` });
  byId("state").max = String(data.states.length - 1);
  byId("state").oninput = () => {
    if (byId("state").value && byId("state").validity.valid) select(byId("state").valueAsNumber);
  };
}

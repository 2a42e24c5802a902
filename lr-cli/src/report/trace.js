// Steps through a run: the stack, the input that is left, and the action.

/** @type {number} How many symbols of the stack and of the input are drawn. */
const MOST_CHIPS = 200;

/** @type {(token: Token) => HTMLElement} */
const chip = ({ symbol, text }) => html("span", { class: `chip ${kindOf(symbol)}`, title: data.names[symbol] }, text);

/** @type {(move: Move) => HTMLElement[]} States and symbols from the bottom, with the handle marked. */
function stackChips({ top, cell }) {
  const handle = cell.actions[0]?.kind === "reduce" ? data.productions[cell.actions[0].to].rhs.length : 0;
  /** @type {HTMLElement[]} */
  const chips = [];
  for (let frame = top, depth = 0; depth < MOST_CHIPS; frame = frame.below, depth++) {
    chips.unshift(stateLink(frame.state, {}, String(frame.state)));
    if (!frame.tree || !frame.below) return chips;
    chips.unshift(chip(frame.tree));
    chips[0].classList.toggle("handle", depth < handle);
  }
  return [html("span", {}, "…"), ...chips];
}

/** @type {(move: Move, isLast: boolean) => string} */
function actionText({ top, cell }, isLast) {
  const [action, ...others] = cell.actions;
  if (!action) {
    const expected = [...Array(data.terminals).keys()].filter((symbol) => cellAt(top.state, symbol).actions.length);
    return `error: expected ${spell(expected.slice(0, 20)) || "nothing"}${expected.length > 20 ? " …" : ""}`;
  }
  if (isLast && action.kind !== "accept") return `cut short after ${MOST_MOVES} moves`;
  if (!others.length) return describe(action);
  if (cell.mark === "fork") return `${describe(action)} (a fork: ${others.map(abbreviate).join(" and ")} would get no farther)`;
  return `${describe(action)} (a conflict: Yacc prefers this to ${others.map(abbreviate).join(" and ")})`;
}

/** @type {(tokens: Token[]) => void} */
function showRun(tokens) {
  const { moves, trees } = parse(tokens);
  const showTrees = drawTrees(trees);
  const last = moves.length - 1;
  const go = (/** @type {number} */ index) => {
    const move = moves[index];
    const rest = [...tokens, { symbol: END, text: data.names[END] }].slice(move.position, move.position + MOST_CHIPS);
    byId("stack").replaceChildren(...stackChips(move));
    byId("stack").scrollLeft = byId("stack").scrollWidth;
    byId("rest").replaceChildren(...rest.map(chip));
    byId("action").textContent = actionText(move, index === last);
    byId("action").className = move.cell.actions[0]?.kind ?? "conflict";
    byId("count").textContent = `${index + 1} / ${moves.length}`;
    Object.assign(byId("slider"), { max: last, value: index });
    for (const [id, to] of Object.entries({ first: 0, back: index - 1, next: index + 1, last })) {
      Object.assign(byId(id), { disabled: to === index || !moves[to], onclick: () => go(to) });
    }
    showTrees(index);
    select(move.top.state, move.symbol);
  };
  byId("slider").oninput = () => go(byId("slider").valueAsNumber);
  go(0);
}

/** @type {() => void} */
function startTrace() {
  byId("input").value = data.input.map(({ text }) => text).join(" ");
  byId("form").onsubmit = (event) => {
    event.preventDefault();
    byId("problem").textContent = "";
    try {
      showRun(tokenise(byId("input").value));
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      byId("problem").textContent = error.message;
    }
  };
  addEventListener("keydown", (event) => {
    if (event.target instanceof HTMLInputElement || event.target === byId("scroller") || event.altKey) return;
    if (event.key === "ArrowLeft") byId("back").click();
    if (event.key === "ArrowRight") byId("next").click();
  });
  showRun(data.input);
}

// The data that data.rs wrote, and the questions that the views ask of it.
// A symbol is a number: the terminals, with the end of input last, and then the nonterminals.

/** @typedef {[production: number, dot: number, lookaheads: number]} Item `lookaheads` indexes `lists`. */
/**
 * @typedef {object} State
 * @property {number} on The symbol that leads here.
 * @property {Item[]} kernel
 * @property {[production: number, lookaheads: number][]} closure Each stands for its rule's productions up to the next.
 * @property {number} shifts The list of the states that terminals lead to.
 * @property {number} gotos Likewise for nonterminals.
 * @property {[production: number, lookaheads: number][]} reductions
 * @property {boolean} accepts
 */
/** @typedef {{kind: "shift" | "goto" | "reduce" | "accept", to: number}} Action `to` is a state or a production. */
/** @typedef {{actions: Action[], mark: "" | "conflict" | "fork" | "settled"}} Cell The parser takes the first action. */
/** @typedef {{productions: number[], nullable: boolean, first: number, follow: number}} Rule */
/** @typedef {{name: string, rule: number | null, diagram: string}} Card `rule` is null if the rule is only ever expanded. */
/** @typedef {{symbol: number, text: string}} Token */
/**
 * @typedef {object} Data
 * @property {string} algorithm
 * @property {string[]} names
 * @property {number} terminals
 * @property {number} entries
 * @property {{lhs: number, rhs: number[]}[]} productions
 * @property {Rule[]} rules
 * @property {Card[]} cards
 * @property {State[]} states
 * @property {Record<string, Cell>} contested By "state,terminal".
 * @property {{count: number, summary: string, diagnostics: string[]}} conflicts
 * @property {number} entry The state in which the trace starts.
 * @property {Token[]} input
 * @property {number[][]} lists
 */

/** @type {Data} */
const data = JSON.parse(byId("data").textContent ?? "");
/** @type {number} */
const END = data.terminals - 1;

/** @type {(symbol: number) => "terminal" | "nonterminal"} */
const kindOf = (symbol) => (symbol < data.terminals ? "terminal" : "nonterminal");

/** @type {(symbols: number[]) => string} */
const spell = (symbols) => symbols.map((symbol) => data.names[symbol]).join(" ");

/** @type {(state: number) => number[]} */
const successors = (state) => [...data.lists[data.states[state].gotos], ...data.lists[data.states[state].shifts]];

/** @type {(production: number, dot?: number) => string} A production, or with `dot` an item. */
function productionText(production, dot) {
  const { lhs, rhs } = data.productions[production];
  const words = rhs.map((symbol) => data.names[symbol]);
  if (dot !== undefined) words.splice(dot, 0, "•");
  return `${data.names[lhs]} → ${words.join(" ") || "ε"}`;
}

/** @type {(state: number, symbol: number) => Cell} */
function cellAt(state, symbol) {
  const contested = data.contested[`${state},${symbol}`];
  if (contested) return contested;
  const { shifts, gotos, reductions, accepts } = data.states[state];
  const isTerminal = symbol < data.terminals;
  const to = data.lists[isTerminal ? shifts : gotos].find((target) => data.states[target].on === symbol);
  if (to !== undefined) return { actions: [{ kind: isTerminal ? "shift" : "goto", to }], mark: "" };
  if (accepts && symbol === END) return { actions: [{ kind: "accept", to: 0 }], mark: "" };
  const reduction = reductions.find(([, lookaheads]) => data.lists[lookaheads].includes(symbol));
  return { actions: reduction ? [{ kind: "reduce", to: reduction[0] }] : [], mark: "" };
}

/** @type {(action: Action) => string} */
const abbreviate = ({ kind, to }) => ({ shift: `s${to}`, goto: `${to}`, reduce: `r${to}`, accept: "acc" })[kind];

/** @type {(action: Action) => string} */
function describe({ kind, to }) {
  if (kind === "reduce") return `reduce by (${to}) ${productionText(to)}`;
  return kind === "accept" ? "accept" : `${kind} ${to}`;
}

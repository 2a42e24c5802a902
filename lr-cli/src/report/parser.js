// Runs the table on the reader's input, and keeps every move. It takes the first action of a cell that is no fork.

/** @typedef {{symbol: number, text: string, children: Tree[], born: number}} Tree `born` is the first move that has it. */
/** @typedef {{state: number, tree?: Tree, below?: Frame}} Frame The top of a stack, which shares the rest. */
/** @typedef {{top: Frame, position: number, symbol: number, cell: Cell}} Move */
/** @typedef {{tokens: Token[], moves: Move[], trees: Tree[]}} Run Children come before their parents in `trees`. */

/** @type {number} A settled conflict can make a parser reduce for ever. */
const MOST_MOVES = 20000;

/** @type {(text: string) => Token[]} Splits text into the longest names of terminals, with or without their quotes. */
function tokenise(text) {
  const names = data.names.slice(0, END).map((name, symbol) => ({ symbol, text: name }));
  const bare = names.map(({ symbol, text }) => ({ symbol, text: text.replace(/^(["'])(.+)\1$/, "$2") }));
  const known = [...names, ...bare, ...data.input].filter((token) => token.text);
  known.sort((a, b) => b.text.length - a.text.length);
  /** @type {Token[]} */
  const tokens = [];
  for (let rest = text.trim(); rest; ) {
    const token = known.find((token) => rest.startsWith(token.text));
    if (!token && rest === "$") break;
    if (!token) throw new SyntaxError(`“${rest.split(/\s/)[0]}” is not a terminal. Type terminals as the table names them.`);
    tokens.push(token);
    rest = rest.slice(token.text.length).trimStart();
  }
  return tokens;
}

/** @type {number} After a run fails, the other actions of its forks are tried for up to this many moves. */
const MOST_TRIED = 200000;

/** @type {(tokens: Token[]) => Run} The first run that accepts, or else the first that gets farthest. */
function parse(tokens) {
  /** @type {number[]} Which action to take at each fork. */
  const choices = [];
  /** @type {(run: Run) => number} */
  const reach = ({ moves }) => moves[moves.length - 1].position + Number(moves[moves.length - 1].cell.actions[0]?.kind === "accept");
  let best = follow(tokens, choices);
  for (let run = best, tried = 0; reach(best) <= tokens.length && tried < MOST_TRIED; tried += run.moves.length) {
    const forks = run.moves.filter(({ cell }) => cell.mark === "fork");
    const last = forks.findLastIndex(({ cell }, index) => (choices[index] ?? 0) + 1 < cell.actions.length);
    if (last < 0) break;
    choices[last] = (choices[last] ?? 0) + 1;
    choices.length = last + 1;
    run = follow(tokens, choices);
    if (reach(run) > reach(best)) best = run;
  }
  return best;
}

/** @type {(tokens: Token[], choices: number[]) => Run} */
function follow(tokens, choices) {
  /** @type {Run} */
  const run = { tokens, moves: [], trees: [] };
  /** @type {Frame} */
  let top = { state: data.entry };
  for (let position = 0, forks = 0; run.moves.length < MOST_MOVES; ) {
    const symbol = tokens[position]?.symbol ?? END;
    let cell = cellAt(top.state, symbol);
    const choice = cell.mark === "fork" && choices[forks++];
    if (choice) cell = { ...cell, actions: [...cell.actions.slice(choice), ...cell.actions.slice(0, choice)] };
    const born = run.moves.push({ top, position, symbol, cell });
    const action = cell.actions[0];
    if (!action || action.kind === "accept") break;
    top = action.kind === "shift"
      ? { state: action.to, tree: { ...tokens[position++], children: [], born }, below: top }
      : reduce(top, action.to, born);
    run.trees.push(/** @type {Tree} */ (top.tree));
  }
  return run;
}

/** @type {(top: Frame, production: number, born: number) => Frame} */
function reduce(top, production, born) {
  const { lhs, rhs } = data.productions[production];
  /** @type {Tree[]} */
  const children = [];
  for (; children.length < rhs.length && top.tree && top.below; top = top.below) children.unshift(top.tree);
  const tree = { symbol: lhs, text: data.names[lhs], children, born };
  return { state: cellAt(top.state, lhs).actions[0].to, tree, below: top };
}

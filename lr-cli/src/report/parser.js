// Runs the table on the reader's input, and keeps every move. It takes the first action of a cell, as `lr trace` does.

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

/** @type {(tokens: Token[]) => Run} */
function parse(tokens) {
  /** @type {Run} */
  const run = { tokens, moves: [], trees: [] };
  /** @type {Frame} */
  let top = { state: data.entry };
  for (let position = 0; run.moves.length < MOST_MOVES; ) {
    const symbol = tokens[position]?.symbol ?? END;
    const cell = cellAt(top.state, symbol);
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

// The parse tree. It is laid out once for a whole run, so that no node moves as the tree grows.

/** @typedef {{left: number, width: number, level: number, x: number}} Plot */

/** @type {number} The distance between two levels. */
const LEVEL = 42;

/** @type {(trees: Tree[]) => {plot: (tree: Tree) => Plot, width: number, levels: number}} Leaves are on level 0. */
function plotTrees(trees) {
  /** @type {Map<Tree, Plot>} */
  const plots = new Map();
  const plot = (/** @type {Tree} */ tree) => /** @type {Plot} */ (plots.get(tree));
  const span = (/** @type {Tree[]} */ row) => row.reduce((sum, tree) => sum + plot(tree).width, 0);
  const roots = new Set(trees);
  for (const tree of trees) {
    const level = Math.max(tree.symbol < data.terminals ? 0 : 1, ...tree.children.map((child) => plot(child).level + 1));
    plots.set(tree, { left: 0, x: 0, level, width: Math.max(textWidth(tree.text) + 36, span(tree.children)) });
    tree.children.forEach((child) => roots.delete(child));
  }
  /** @type {(row: Tree[], left: number) => number} */
  const place = (row, left) => row.reduce((at, tree) => (plot(tree).left = at) + plot(tree).width, left);
  const width = place([...roots], 0);
  for (const tree of [...trees].reverse()) {
    place(tree.children, plot(tree).left + (plot(tree).width - span(tree.children)) / 2);
  }
  plots.forEach((one) => (one.x = one.left + one.width / 2));
  return { plot, width, levels: trees.reduce((most, tree) => Math.max(most, plot(tree).level + 1), 1) };
}

/** @type {(trees: Tree[]) => (move: number) => void} Draws them, and gives a function that shows those of a move. */
function drawTrees(trees) {
  const { plot, width, levels } = plotTrees(trees);
  const y = (/** @type {Tree} */ tree) => (levels - plot(tree).level - 0.5) * LEVEL;
  const picture = svg("svg", { width, height: levels * LEVEL });
  const nodes = trees.map((tree) => {
    const [x, box, foot] = [plot(tree).x, textWidth(tree.text) + 16, y(tree) + 11];
    const bend = foot + (LEVEL - 22) / 2;
    const branches = tree.children.map((child) =>
      `M${x} ${foot}C${x} ${bend} ${plot(child).x} ${bend - 4} ${plot(child).x} ${foot + LEVEL - 22}V${y(child) - 11}`);
    return picture.appendChild(svg("g", { class: kindOf(tree.symbol) },
      svg("path", { d: branches.join("") }),
      svg("rect", { x: x - box / 2, y: foot - 22, width: box, height: 22, rx: tree.symbol < data.terminals ? 11 : 4 }),
      svg("text", { x, y: foot - 6.5 }, tree.text)));
  });
  const view = byId("tree");
  view.replaceChildren(picture);
  return (move) => trees.forEach((tree, index) => {
    nodes[index].style.display = tree.born <= move ? "" : "none";
    nodes[index].classList.toggle("newest", tree.born === move);
    if (tree.born === move) view.scrollTo(plot(tree).x - view.clientWidth / 2, y(tree) - view.clientHeight / 3);
  });
}

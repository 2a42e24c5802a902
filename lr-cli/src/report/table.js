// ACTION and GOTO. Only the rows and columns in view exist; they stick to the corner of an extent as large as the whole.

/** @type {number} */
const ROW = 28;
/** @type {number} The width of the column of state numbers. */
const STUB = 60;
/** @type {{symbol: number, left: number, width: number}[]} */
const columns = [];
/** @type {{state: number, symbol?: number}} The row that is selected, and the cell that is lit. */
let spot = { state: 0 };

/** @type {(state: number, symbol: number) => HTMLElement} */
function tableCell(state, symbol) {
  const { actions, mark } = cellAt(state, symbol);
  const parts = actions.flatMap((action) => {
    const attributes = { class: action.kind, title: describe(action) };
    const leads = action.kind === "shift" || action.kind === "goto";
    const link = leads ? { href: "#parse", "data-state": action.to } : {};
    return ["/", html(leads ? "a" : "span", Object.assign(attributes, link), abbreviate(action))];
  });
  const cell = html("td", { class: mark }, ...(mark && !parts.length ? ["err"] : parts.slice(1)));
  cell.classList.toggle("lit", state === spot.state && symbol === spot.symbol);
  cell.classList.toggle("divide", symbol === columns[data.terminals].symbol);
  return cell;
}

/** @type {() => void} */
function drawTable() {
  const { scrollTop, scrollLeft, clientWidth, clientHeight } = byId("scroller");
  const from = columns.find(({ left }) => left >= scrollLeft - 1)?.left ?? columns[columns.length - 1].left;
  const shown = columns.filter(({ left }) => left >= from && left < from + clientWidth - STUB);
  const actions = shown.filter(({ symbol }) => symbol < data.terminals).length;
  const groups = Object.entries({ ACTION: actions, GOTO: shown.length - actions }).filter(([, span]) => span);
  const rows = [
    html("colgroup", {}, ...[STUB, ...shown.map(({ width }) => width)].map((width) => html("col", { width }))),
    html("tr", {}, html("th", { rowspan: 2, class: "group" }, "STATE"),
      ...groups.map(([name, colspan]) => html("th", { colspan, class: "group divide" }, name))),
    html("tr", {}, ...shown.map(({ symbol }) => html("th", { class: kindOf(symbol) }, data.names[symbol]))),
  ];
  const top = Math.ceil(scrollTop / ROW);
  const bottom = Math.min(data.states.length, top + Math.floor(clientHeight / ROW) - 2);
  for (let state = top; state < bottom; state++) {
    const head = html("th", { scope: "row" }, stateLink(state, {}, String(state)));
    const cells = shown.map(({ symbol }) => tableCell(state, symbol));
    rows.push(html("tr", { class: state === spot.state ? "current" : "" }, head, ...cells));
  }
  byId("table").replaceChildren(...rows);
}

/** @type {(state: number, symbol?: number) => void} Selects a row, lights a cell, and brings them into view. */
function showRow(state, symbol) {
  spot = { state, symbol };
  const view = byId("scroller");
  const y = state * ROW - view.scrollTop;
  if (y < 0 || y > view.clientHeight - 4 * ROW) view.scrollTop = (state - 6) * ROW;
  const column = columns.find((column) => column.symbol === symbol);
  if (column && (column.left < view.scrollLeft || column.left + column.width + STUB > view.scrollLeft + view.clientWidth)) {
    view.scrollLeft = column.left - view.clientWidth / 3;
  }
  drawTable();
}

/** @type {() => void} */
function startTable() {
  const widest = data.names.map((name) => Math.max(48, textWidth(name) + 16));
  for (const [key, { actions }] of Object.entries(data.contested)) {
    const symbol = Number(key.split(",")[1]);
    widest[symbol] = Math.max(widest[symbol], textWidth(actions.map(abbreviate).join("/")) + 16);
  }
  let left = 0;
  for (const symbol of [...Array(data.terminals).keys(), ...ownRules()]) {
    columns.push({ symbol, left, width: widest[symbol] });
    left += widest[symbol];
  }
  Object.assign(byId("extent").style, { width: `${STUB + left}px`, height: `${(data.states.length + 2) * ROW}px` });
  byId("scroller").onscroll = drawTable;
  addEventListener("resize", drawTable);
}

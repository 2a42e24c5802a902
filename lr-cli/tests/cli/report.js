// Appended to a report: uses it as a reader would, and adds to the page what it saw, as JSON.
// `errors` and `typed` are declared before the page's own scripts.
{
  /** @type {(selector: string) => HTMLInputElement} */
  const one = (selector) => document.querySelector(selector);
  /** @type {(selector: string) => string[]} */
  const texts = (selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent.trim());
  /** @type {() => object} Steps to the end. */
  const step = () => {
    const moves = [];
    for (let isLast = false; !isLast; one("#next").click()) {
      const nodes = [...document.querySelectorAll("#tree g")].filter((node) => node.getBoundingClientRect().width);
      moves.push({ stack: texts("#stack > *").join(" "), cell: texts("#table .lit")[0], nodes: nodes.length });
      isLast = one("#next").disabled;
    }
    const leaves = texts("#tree .terminal").join(" ");
    return { moves, leaves, action: texts("#action")[0], problem: texts("#problem")[0] };
  };
  const seen = { errors, runs: [step()], stations: texts(".railroad .terminal").join(" ") };
  seen.elements = document.querySelectorAll("*").length;
  for (const text of typed) {
    one("#input").value = text;
    one("#form button").click();
    seen.runs.push(step());
  }
  one("#first").click();
  one(".neighbours a").click();
  seen.selected = [texts("#table .current th")[0], texts(".items td")[0]];
  const json = JSON.stringify(seen).replace(/[ <>&]/g, (mark) => `\\u00${mark.charCodeAt(0).toString(16)}`);
  document.body.append(["SEEN", json].join("=") + " ");
}

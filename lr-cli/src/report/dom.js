// Makes elements. Names from the grammar only ever become text nodes.

/** @typedef {Record<string, string | number>} Attributes */

/** @type {number} The width of a character of the monospaced font, at most. */
const CHARACTER = 7.9;

/** @type {(id: string) => HTMLInputElement} Typed as an input, the widest interface that is used. */
const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {<T extends Element>(element: T, attributes: Attributes, children: (Node | string)[]) => T} */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** @type {(tag: string, attributes?: Attributes, ...children: (Node | string)[]) => HTMLElement} */
const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes?: Attributes, ...children: (Node | string)[]) => SVGElement} */
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @type {(state: number, attributes?: Attributes, ...children: (Node | string)[]) => HTMLElement} Selects a state. */
const stateLink = (state, attributes = {}, ...children) =>
  html("a", { href: "#neighbourhood", "data-state": state, ...attributes }, ...children);

/** @type {(text: string) => number} East Asian characters and emoji count twice. */
const textWidth = (text) => Math.ceil(text.replace(/[\u2e80-\ud7ff\uff00-\uff60]/g, "__").length * CHARACTER);

/** @type {(count: number, noun: string) => string} */
const plural = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

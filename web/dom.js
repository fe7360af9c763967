/** Building the page. Text only ever becomes text nodes, so nothing in a file can become markup. */

/** @typedef {Node | string | false | 0 | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} [properties] @param {...Child} children
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  for (const child of children) if (child) element.append(child);
  return /** @type {HTMLElementTagNameMap[Tag]} */ (element);
}

/** @param {string} tag @param {Record<string, string | number>} attributes @param {...(Node | string)} children */
export function draw(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** @param {string} selector @param {ParentNode} [root] */
export function find(selector, root = document) {
  const element = root.querySelector(selector);
  if (!(element instanceof HTMLElement)) throw new Error(`the page has no ${selector}`);
  return element;
}

/** An input, a select or a button. @param {string} selector */
export const control = (selector) => /** @type {HTMLInputElement} */ (find(selector));

/** @param {string} selector @param {ParentNode} [root] */
export const findAll = (selector, root = document) => /** @type {HTMLElement[]} */ ([...root.querySelectorAll(selector)]);

/** Replaces the view by a template. @param {string} id @param {string} title */
export function showView(id, title) {
  const view = find("#view");
  view.replaceChildren(/** @type {HTMLTemplateElement} */ (find(`template#${id}`)).content.cloneNode(true));
  view.scrollTop = 0;
  view.focus();
  document.title = `${title} · arcroute`;
}

/** @param {string} text @param {() => unknown} onclick @param {Partial<HTMLButtonElement>} [properties] */
export const button = (text, onclick, properties = {}) => make("button", { type: "button", onclick, ...properties }, text);

/** @param {...Child} children */
export const pair = (...children) => make("div", { className: "pair" }, ...children);

/** @param {...Child} children */
export const actions = (...children) => make("div", { className: "actions" }, ...children);

/** @param {...Child} children */
export const note = (...children) => make("p", { className: "muted" }, ...children);

/** @param {string} id @param {string} summary @param {...Child} children */
export const details = (id, summary, ...children) => make("details", { id }, make("summary", {}, summary), ...children);

/** The first cell of each row is its heading. @param {string} caption @param {string[]} headings @param {Child[][]} rows */
export const table = (caption, headings, rows) => make("table", { className: "figures" },
  make("caption", {}, caption),
  make("thead", {}, make("tr", {}, ...headings.map((heading) => make(heading ? "th" : "td", {}, heading)))),
  make("tbody", {}, ...rows.map((cells) => make("tr", {}, ...cells.map((cell, i) => (i ? make("td", {}, cell) : make("th", { scope: "row" }, cell)))))));

/** @param {string[]} warnings */
export const warningList = (warnings) => warnings.length > 0 && make("details", { id: "warnings", className: "notice" },
  make("summary", {}, warnings.length === 1 ? "1 warning" : `${warnings.length} warnings`),
  make("ul", { className: "plain" }, ...warnings.map((text) => make("li", {}, text))));

/** @param {Blob} blob @param {string} name */
export function saveAs(blob, name) {
  const href = URL.createObjectURL(blob);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** @param {string} colour */
export function swatch(colour) {
  const element = make("span", { className: "swatch" });
  element.style.background = colour;
  return element;
}

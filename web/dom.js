/** Building the page. Text only ever becomes text nodes, so nothing in a file can become markup. */

/** @typedef {Node | string | false | null | undefined} Child */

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

/** @param {HTMLElement} place @param {string[]} warnings */
export function showWarnings(place, warnings) {
  if (place.dataset.shown === warnings.join()) return;
  place.dataset.shown = warnings.join();
  const summary = make("summary", {}, warnings.length === 1 ? "1 warning" : `${warnings.length} warnings`);
  const list = make("ul", { className: "plain" }, ...warnings.map((text) => make("li", {}, text)));
  place.replaceChildren(warnings.length ? make("details", { className: "notice" }, summary, list) : "");
}

/** @param {string} colour */
export function swatch(colour) {
  const element = make("span", { className: "swatch" });
  element.style.background = colour;
  return element;
}

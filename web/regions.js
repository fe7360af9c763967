/** Parts of a view that are built again when what they show changes. */
import { findAll, make } from "./dom.js";

/** @import { Child } from "./dom.js" */
/** @typedef {{element: HTMLElement, inputs: () => unknown[], build: () => Child[], last?: unknown[]}} Region */

/** By this a control is known again after it has been built anew. @param {Element} element */
const identityOf = (element) => `${element.tagName} ${element.getAttribute("name") ?? element.textContent}`;

/** Keeps the keyboard's place, and which details are open. @param {Region} region */
function rebuild({ element, build }) {
  const focused = element.contains(document.activeElement) && identityOf(document.activeElement ?? element);
  const opened = new Map(findAll("details", element).map((details) => [details.id, details.hasAttribute("open")]));
  element.replaceChildren(...build().flatMap((child) => child || []));
  for (const details of findAll("details[id]", element)) if (opened.has(details.id)) details.toggleAttribute("open", opened.get(details.id));
  if (!focused) return;
  const twin = findAll("input, select, button:enabled, a, summary", element).find((control) => identityOf(control) === focused);
  (twin ?? element).focus({ preventScroll: true });
}

export class Regions {
  /** @type {Region[]} */
  #regions = [];
  /** The text field that is being typed in. Its region stays as it is, or the text and the next click would be lost. @type {Node | undefined} */
  #typing;

  /** @param {() => unknown[]} inputs What it shows; these are compared by identity. @param {() => Child[]} build */
  add(inputs, build) {
    const element = make("div", { className: "region", tabIndex: -1 });
    element.addEventListener("input", ({ target }) => {
      this.#typing = target instanceof HTMLInputElement && target.type === "text" ? target : undefined;
    });
    for (const type of ["change", "focusout"]) element.addEventListener(type, () => { this.#typing = undefined; });
    this.#regions.push({ element, inputs, build });
    return element;
  }

  update() {
    for (const region of this.#regions) {
      const [last, inputs] = [region.last, region.inputs()];
      region.last = inputs;
      if (!(last && inputs.every((input, i) => input === last[i])) && !region.element.contains(this.#typing ?? null)) rebuild(region);
    }
  }
}

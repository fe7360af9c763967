/** Form fields, and the errors beside them. */
import { find, findAll, make } from "./dom.js";
import { sentence } from "./service.js";

/** @import { Parameter } from "./client/model.js" */

/** A field for an option or a parameter as /v1/solvers describes it. @param {Parameter} parameter @param {string} name */
export function fieldFor(parameter, name) {
  const choices = parameter.kind === "switch" ? ["true", "false"] : parameter.choices;
  const preset = String(parameter.default ?? "");
  const input = choices
    ? make("select", { name }, ...choices.map((choice) => new Option(choice, choice === preset ? "" : choice, choice === preset, choice === preset)))
    : make("input", { name, placeholder: preset });
  input.dataset.field = name;
  const title = name.startsWith("params/") ? parameter.name : sentence(parameter.name.replaceAll("_", " "));
  const help = parameter.help.replace("For maps. ", "").replace(/; repeatable\.$/, parameter.kind === "texts" ? "; several with semicolons." : "$&");
  return make("label", {}, title, input, make("small", {}, help));
}

/** The fields that are filled in, by name. @param {string} selector @param {string} [prefix] Is cut off the names. */
export function valuesIn(selector, prefix = "") {
  const inputs = /** @type {HTMLInputElement[]} */ (findAll(`${selector} [name]`));
  return Object.fromEntries(inputs.filter(({ value }) => value.trim()).map(({ name, value }) => [name.slice(prefix.length), value.trim()]));
}

/** The options without which some files cannot be read at all. */
export const FILE_OPTIONS = ["column", "layer", "crs", "encoding"];

/** Several columns or layers share a field, with semicolons between them. @param {string} selector */
export function mapOptionsIn(selector) {
  return Object.fromEntries(Object.entries(valuesIn(selector)).map(([name, value]) =>
    [name, name === "column" || name === "layer" ? value.split(";").map((part) => part.trim()).filter(Boolean) : value]));
}

/** Takes a decimal comma, but not "9,000", which may be either. @param {string} text @returns {number | undefined} NaN if it is wrong. */
export function parseAmount(text) {
  const plain = text.replace(/\s/g, "");
  if (!plain) return undefined;
  return /^\d*[.,]?\d+$/.test(plain) && !/^[1-9]\d{0,2},\d{3}$/.test(plain) ? Number(plain.replace(",", ".")) : NaN;
}

/** Several amounts have slashes between them. @param {string} text */
export function parseLoad(text) {
  return text.includes("/") ? text.split("/").map((part) => parseAmount(part) ?? NaN) : parseAmount(text);
}

export const NOT_AN_AMOUNT = "give a number that is not negative, without a thousands separator";

/** @param {string} [name] Of one field; by default all. */
export function clearErrors(name) {
  for (const field of findAll("[aria-invalid], ul[aria-describedby]")) {
    if (name && field.dataset.field !== name) continue;
    document.getElementById(field.getAttribute("aria-describedby") ?? "")?.remove();
    field.removeAttribute("aria-invalid");
    field.removeAttribute("aria-describedby");
  }
  if (!name) find("#errors").replaceChildren();
}

/** Beside the field of that name, or else above the button. @param {string} name @param {string} message */
export function showFault(name, message) {
  const field = findAll("[data-field]").find((element) => element.dataset.field === name);
  const note = make("p", { className: "error", role: "alert" }, sentence(message));
  if (!field) {
    find("#errors").append(note);
  } else if (!field.hasAttribute("aria-describedby")) {
    note.id = `error-${name}`;
    field.after(note);
    field.setAttribute("aria-describedby", note.id);
    if (field.tagName !== "UL") field.setAttribute("aria-invalid", "true");
    field.closest("details")?.setAttribute("open", "");
    note.scrollIntoView({ block: "center" });
  }
}

/** The fields of forms, and the errors beside them. A field's name is what a fault points at. */
import { findAll, make } from "./dom.js";
import { TEXT } from "./notations.js";
import { sentence } from "./words.js";

/** @import { Parameter } from "./client/model.js" */
/** @import { Notation } from "./notations.js" */
/** @typedef {{name: string, label: string, help?: string}} Caption */

/** @param {Caption} caption @param {HTMLInputElement | HTMLSelectElement} input */
function captioned({ name, label, help }, input) {
  input.name = name;
  return make("div", { className: "field" }, make("label", {}, label, input), help && make("small", {}, help));
}

/** @param {Element} input */
function clearError(input) {
  document.getElementById(input.getAttribute("aria-describedby") ?? "")?.remove();
  input.removeAttribute("aria-invalid");
  input.removeAttribute("aria-describedby");
}

/** @param {Element} input @param {string} message */
function showErrorAt(input, message) {
  clearError(input);
  const note = make("p", { id: `error-${encodeURIComponent(input.getAttribute("name") ?? "")}`, className: "error", role: "alert" }, sentence(message));
  input.closest(".field")?.append(note);
  input.setAttribute("aria-describedby", note.id);
  input.setAttribute("aria-invalid", "true");
}

/** False if the page has no such field. @param {string} name @param {string} message */
export function showFault(name, message) {
  const input = findAll(".field [name]").find((own) => own.getAttribute("name") === name);
  if (!input) return false;
  showErrorAt(input, message);
  for (let details = input.closest("details"); details; details = details.parentElement?.closest("details") ?? null) details.open = true;
  input.focus();
  return true;
}

/**
 * @template T
 * @param {Caption & {empty?: string}} caption `empty` says what an empty field means.
 * @param {Notation<T>} notation @param {T | null | undefined} value @param {(value: T | undefined) => void} listener
 */
export function textField(caption, notation, value, listener) {
  const input = make("input", { value: value === undefined || value === null ? "" : notation.write(value), placeholder: caption.empty ?? "", autocomplete: "off" });
  if (notation.keyboard) input.inputMode = notation.keyboard;
  input.onchange = () => {
    clearError(input);
    input.setCustomValidity("");
    try {
      listener(input.value.trim() ? notation.read(input.value.trim()) : undefined);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      input.setCustomValidity(error.message);
      showErrorAt(input, error.message);
    }
  };
  return captioned(caption, input);
}

/** @param {Caption} caption @param {string[][]} choices Values and their words. @param {string} value @param {(value: string) => void} listener */
export function choiceField(caption, choices, value, listener) {
  const select = make("select", {}, ...choices.map(([own, words = own]) => new Option(words, own, false, own === value)));
  select.onchange = () => {
    clearError(select);
    listener(select.value);
  };
  return captioned(caption, select);
}

/** @param {Caption} caption @param {boolean} checked @param {(checked: boolean) => void} listener */
export function checkField({ name, label }, checked, listener) {
  const box = make("input", { type: "checkbox", name, checked, onchange: () => listener(box.checked) });
  return make("label", { className: "check" }, box, label);
}

/** @param {Caption} caption @param {string[]} choices @param {string[]} chosen @param {(chosen: string[]) => void} listener */
export const checksField = ({ name, label }, choices, chosen, listener) =>
  make("fieldset", { className: "checks" }, make("legend", {}, label), ...choices.map((choice) =>
    checkField({ name: `${name} ${choice}`, label: choice }, chosen.includes(choice),
      (checked) => listener(choices.filter((own) => (own === choice ? checked : chosen.includes(own)))))));

/** A file that changes on disk can no longer be sent, so this keeps its bytes. @param {File} file */
export const copyOf = async (file) => new File([await file.arrayBuffer()], file.name);

/** @param {Caption} caption @param {(file: File) => void} listener */
export function fileField(caption, listener) {
  const input = make("input", { type: "file", onchange: async () => input.files?.[0] && listener(await copyOf(input.files[0])) });
  return captioned(caption, input);
}

/**
 * For an option or a parameter as /v1/solvers describes it. The service judges the text.
 * @param {Parameter} parameter @param {string} name @param {unknown} value @param {(value: string | string[] | undefined) => void} listener
 */
export function parameterField(parameter, name, value, listener) {
  const choices = parameter.kind === "switch" ? ["true", "false"] : parameter.choices;
  const [usual, isList] = [String(parameter.default ?? ""), parameter.kind === "texts"];
  const caption = {
    name,
    label: name.startsWith("params/") ? parameter.name : sentence(parameter.name.replaceAll("_", " ")),
    help: parameter.help.replace("For maps. ", "").replace(/; repeatable\.$/, isList ? "; several with semicolons." : "$&"),
    empty: usual,
  };
  if (choices) return choiceField(caption, choices.map((choice) => [choice]), String(value ?? usual), (choice) => listener(choice === usual ? undefined : choice));
  return textField(caption, TEXT, [value ?? []].flat().join("; "),
    (text) => listener(isList ? text?.split(";").map((part) => part.trim()).filter(Boolean) : text));
}

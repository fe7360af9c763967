/** Renders the service's OpenAPI description. */
import { find, make } from "./dom.js";

/** @typedef {Record<string, any>} Part Any object of the description. */

/** @type {Part} */
const api = await (await fetch("openapi.json")).json();

/** @param {Part} part @returns {Part} */
const resolve = (part) => part.$ref?.split("/").slice(1).reduce((/** @type {Part} */ at, /** @type {string} */ key) => at[key], api) ?? part;

/** Text with `code` in it. @param {string} [text] */
const prose = (text = "") => make("span", {}, ...text.split("`").map((part, i) => (i % 2 ? make("code", {}, part) : part)));

/** @param {Part} schema @returns {(Node | string)[]} */
function typeOf(schema = {}) {
  const name = schema.$ref?.split("/").pop();
  const parts = schema.allOf ?? schema.anyOf;
  if (name) return [make("a", { href: `#${name}` }, name)];
  if (parts) return parts.flatMap((/** @type {Part} */ part, /** @type {number} */ i) => [i ? (schema.allOf ? " and " : " or ") : "", ...typeOf(part)]);
  if (schema.type === "array") return ["list of ", ...typeOf(schema.items)];
  return [schema.enum?.join(" | ") ?? String(schema.const ?? [schema.type ?? "any"].flat().join(" or "))];
}

/** @param {string} name @param {Part} schema @param {boolean} required @param {string} [description] */
function rowFor(name, schema, required, description = schema.description) {
  const value = schema.default ?? schema["x-default"];
  const preset = value === undefined ? "" : ` Default: ${value}.`;
  return make("tr", {}, make("td", {}, make("code", {}, name), required && " *"), make("td", {}, ...typeOf(schema)), make("td", {}, prose(description), preset));
}

/** A row for each field, nested ones too. @param {Part} schema @param {string} [prefix] @returns {HTMLElement[]} */
function fieldRows(schema, prefix = "") {
  return Object.entries(schema.properties ?? {}).flatMap(([name, field]) => [
    rowFor(prefix + name, field, schema.required?.includes(name)),
    ...fieldRows(field.items ?? field, `${prefix}${name}${field.items ? "[]" : ""}.`),
  ]);
}

/** @param {string} first The first column's heading. @param {HTMLElement[]} rows */
const table = (first, rows) => rows.length > 0 && make("table", {},
  make("thead", {}, make("tr", {}, ...[first, "Type", "Meaning"].map((heading) => make("th", {}, heading)))), make("tbody", {}, ...rows));

/** @param {string} name @param {Part} body A request's or a response's. */
function bodyRows(name, body) {
  const contents = Object.entries(body.content ?? { "": { schema: { type: "no body" } } });
  return contents.flatMap(([type, { schema }], i) =>
    [rowFor(`${name} ${type}`, schema, false, i ? schema.description : body.description), ...fieldRows(schema, "· ")]);
}

/** @param {string} path @param {string} method @param {Part} operation @param {Part[]} shared */
function operationFor(path, method, operation, shared) {
  const parameters = [...shared, ...(operation.parameters ?? [])].map(resolve);
  return make("details", {},
    make("summary", {}, make("span", { className: "method" }, method.toUpperCase()), make("code", {}, path), ` ${operation.summary}`),
    make("p", {}, prose(operation.description)),
    table("Parameter", parameters.map((own) => rowFor(`${own.name} (${own.in})`, own.schema, own.required, own.description))),
    table("Body", operation.requestBody ? bodyRows("", resolve(operation.requestBody)) : []),
    table("Answer", Object.entries(operation.responses).flatMap(([status, response]) => bodyRows(status, resolve(response)))));
}

find(".reference").append(
  make("p", {}, prose(api.info.description), " A star marks what is required."),
  make("h2", {}, "Routes"),
  ...Object.entries(api.paths).flatMap(([path, { parameters = [], ...operations }]) =>
    Object.entries(operations).map(([method, operation]) => operationFor(path, method, /** @type {Part} */ (operation), parameters))),
  ...Object.entries(api.components.schemas).map(([name, schema]) => make("section", {},
    make("h2", { id: name }, name),
    make("p", {}, schema.allOf && "Extends ", ...typeOf(schema), ". ", prose(schema.description)),
    table("Field", fieldRows(schema)))));

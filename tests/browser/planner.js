/** What a planner does on the page. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { launch, openPage, Service } from "./harness.js";

export const NASTY = "<img src=x onerror=alert(1)>";
export const PHONE = { viewport: { width: 375, height: 700 }, hasTouch: true };

/** Starts a service and a browser for a file of tests. A scenario's `expected` is what the browser itself logs of a refused or broken request. */
export function stage() {
  const own = { service: new Service() };
  before(async () => {
    [own.browser] = await Promise.all([launch(), own.service.start()]);
  });
  after(() => Promise.all([own.browser.close(), own.service.remove()]));
  own.scenario = (name, steps, { expected = /^$/, ...options } = {}) => test(name, async (t) => {
    const page = await openPage(own.browser, own.service.url, options);
    t.after(() => page.context().close());
    await steps(page);
    assert.deepEqual(page.problems.filter((problem) => !expected.test(problem)), []);
    assert.equal(await page.locator("main img").count(), 0);
  });
  return own;
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const fileOf = (name, content) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) });

/** Until the page waits for nothing, and has kept the work. */
export const settle = (page) => page.waitForFunction(() =>
  document.querySelector("#busy")?.textContent === "" && document.querySelector("#kept").textContent === "Kept in this browser");

export async function upload(page, name, content) {
  await page.locator("#file").setInputFiles(fileOf(name, content));
  await settle(page);
}

export async function openExample(page, name) {
  await page.getByRole("button", { name }).click();
  await settle(page);
}

export async function go(page, step) {
  await page.locator("#steps").getByRole("link", { name: step }).click();
  await page.getByRole("heading", { name: step, exact: true }).waitFor();
}

export async function enter(page, label, text) {
  const field = page.getByLabel(label).locator("visible=true").first();
  await field.fill(text);
  await field.press("Enter");
  await settle(page);
}

export async function clickMap(page, x, y) {
  const { width, height } = await page.locator(".map").boundingBox();
  await page.locator(".map").click({ position: { x: x * width, y: y * height } });
}

/** A circle round a share of the map's width and height. */
export async function lasso(page, x, y, radius) {
  await press(page, "Lasso");
  const box = await page.locator(".map").boundingBox();
  const at = (angle) => [box.x + x * box.width + radius * Math.cos(angle), box.y + y * box.height + radius * Math.sin(angle)];
  await page.mouse.move(...at(0));
  await page.mouse.down();
  for (let angle = 0.5; angle < 6.3; angle += 0.5) await page.mouse.move(...at(angle));
  await page.mouse.up();
}

const api = async (page, path) => (await fetch(new URL(`v1/${path}`, page.url()))).json();

/** The job that was submitted last. */
export async function lastJob(page) {
  const { jobs: [{ id }] } = await api(page, "jobs");
  const [instance, options, solution] = await Promise.all(["instance", "options", "solution"].map((part) => api(page, `jobs/${id}/${part}`)));
  return { id, instance, options, solution };
}

export async function finish(page, button) {
  await press(page, button);
  await settle(page);
  await page.getByText(/^Done after/).waitFor();
}

/** With a count of iterations, the routes are the same on every machine. */
export async function plan(page, iterations = 3000) {
  await go(page, "Plan");
  await page.getByText("More settings").click();
  await enter(page, "Max iterations", String(iterations));
  await finish(page, "Plan routes");
}

export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return readFileSync(await file.path());
}

/** The example town without its places, with a name that looks like markup, and with a street that nothing leads to. */
export function town() {
  const map = JSON.parse(readFileSync("examples/millbrook.geojson", "utf8").replace("High Street", NASTY));
  const island = { type: "Feature", properties: { name: "Island Road" }, geometry: { type: "LineString", coordinates: [[-20.003, 46.998], [-20.002, 46.998]] } };
  return JSON.stringify({ ...map, name: NASTY, attribution: NASTY, features: [...map.features.filter((own) => !own.properties.role), island] });
}

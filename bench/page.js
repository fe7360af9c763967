/** Measures the page with Columbus, from ../shared: dragging the map, and moving streets. Run nothing else beside it. */
import { readFileSync } from "node:fs";
import { launch, openPage, Service, shared } from "../tests/browser/harness.js";
import { enter, finish, go, lasso, press, settle, upload } from "../tests/browser/planner.js";

/** @import { Page } from "playwright-core" */

/** Where the lassos go, as shares of the map. */
const SPOTS = [[0.5, 0.5], [0.45, 0.35], [0.55, 0.65], [0.4, 0.55], [0.6, 0.45]];

/** @param {number[]} values @param {number} share */
const quantile = (values, share) => values.sort((a, b) => a - b)[Math.floor(share * (values.length - 1))].toFixed(0);

/** The milliseconds between frames while the action runs. @param {Page} page @param {() => Promise<void>} action @returns {Promise<number[]>} */
async function framesDuring(page, action) {
  await page.evaluate(() => {
    const times = (window.frameTimes = []);
    const note = (/** @type {number} */ time) => times.push(time) && times === window.frameTimes && requestAnimationFrame(note);
    requestAnimationFrame(note);
  });
  await action();
  return page.evaluate(() => window.frameTimes.slice(1).map((time, i) => time - window.frameTimes[i]));
}

/** @param {Page} page @param {string} view */
async function drag(page, view) {
  const [dragging, redraws] = [[], []];
  for (const sign of [1, -1, 1, -1]) {
    await page.mouse.move(850, 350);
    await page.mouse.down();
    dragging.push(...await framesDuring(page, () => page.mouse.move(850 + 150 * sign, 350 + 80 * sign, { steps: 40 })));
    redraws.push(Math.max(...await framesDuring(page, () => page.mouse.up().then(() => page.waitForTimeout(1200)))));
  }
  console.log(`${view}: frames of ${quantile(dragging, 0.5)} ms, 95% within ${quantile(dragging, 0.95)} ms; a redraw takes ${quantile(redraws, 1)} ms at most`);
}

/** @param {Page} page @param {number[]} spot @param {number} destination Counted from the end of the list. */
async function move(page, [x, y], destination) {
  await lasso(page, x, y, 14);
  const title = await page.locator("#move legend").innerText();
  await page.getByLabel("Move to").selectOption({ index: await page.locator("#move option").count() - destination });
  const began = performance.now();
  await press(page, "Move");
  const secondsUntil = (/** @type {string} */ selector) => page.waitForFunction((own) => document.querySelector(own), selector).then(() => ((performance.now() - began) / 1000).toFixed(2));
  const [answer, end] = [await secondsUntil("#preview table, #busy:empty"), await secondsUntil("#busy:empty")];
  const refusal = await page.locator("#errors").innerText();
  console.log(`${title}: answered in ${answer} s; ${refusal || `on the map in ${end} s`}`);
  if (refusal) await press(page, "Clear the selection");
  await settle(page);
}

const [service, browser] = await Promise.all([new Service().start(), launch()]);
try {
  const page = await openPage(browser, service.url);
  await upload(page, "columbus.json.gz", readFileSync(shared("towns/columbus.json.gz")));
  await go(page, "Plan");
  await enter(page, "Compact zones", "0.5");
  await enter(page, "Search for", "15");
  await finish(page, "Plan routes");
  await go(page, "Adjust");
  await drag(page, "The whole city");
  for (const spot of SPOTS) await move(page, spot, 1);
  for (const spot of SPOTS) await move(page, spot.map((share) => share + 0.05), 10);
  for (let i = 0; i < 3; i++) await page.locator(".map").press("+", { delay: 500 });
  await drag(page, "With street names");
} finally {
  await Promise.all([browser.close(), service.remove()]);
}

/** From a preset and a map to a route that is driven. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { stretchesIn } from "../../web/book/directions.js";
import { unproject } from "../../web/map/geometry.js";
import { drive } from "./driving.js";
import { assertAccessible, shared } from "./harness.js";
import { clickMap, download, enter, fileOf, finish, go, lasso, lastJob, NASTY, PHONE, plan, press, settle, stage, town, upload } from "./planner.js";

const { scenario } = stage();
const WEEK = ["mon", "tue", "wed", "thu", "fri"];

const MILLBROOK = {
  name: "Millbrook",
  map: town,
  street: NASTY,
  address: "3 Quay Road",
  addAddresses: (page) => page.getByLabel("A list of addresses").setInputFiles(
    fileOf("bins.csv", readFileSync("examples/millbrook-addresses.csv", "utf8").replaceAll("High Street", NASTY))),
};
const MONACO = shared("osm/monaco.osm.pbf") && {
  name: "Monaco",
  map: () => readFileSync(shared("osm/monaco.osm.pbf")),
  street: "Rue Grimaldi",
  address: "6 Quai Antoine 1er",
  addAddresses: (page) => press(page, "Use the map's own houses"),
};

async function check(page) {
  await assertAccessible(page);
  assert.ok(await page.evaluate(() => document.querySelector("main").scrollWidth <= innerWidth));
}

const servedBy = (route) => route.steps.filter(({ type }) => type === "serve").map(({ link }) => link);

async function setUp(page, place) {
  await check(page);
  await page.getByRole("radio", { name: /^Waste/ }).check();
  await upload(page, "town", place.map());
  await clickMap(page, 0.5, 0.55);
  await page.getByText("■ depot 1").waitFor();
  await check(page);
  await go(page, "Work");
  await place.addAddresses(page);
  await page.getByText(/[1-9][\d,]+ addresses on streets/).waitFor();
  await press(page, "Monday to Friday");
  await enter(page, "Select by name", place.street);
  await enter(page, "Priority", "1");
  await check(page);
  await press(page, "Clear the selection");
  await go(page, "Fleet");
  await check(page);
  await plan(page, 20000);
  await check(page);
  const { instance, solution } = await lastJob(page);
  assert.deepEqual([...new Set(solution.routes.map(({ day }) => day))].length > 1 && instance.days, WEEK);
  assert.ok(instance.links.some(({ name, priority }) => name === place.street && priority === 1));
  return solution;
}

/** Makes a route of its own from some streets, names it, locks it, and re-plans the rest. */
async function adjust(page, place, first) {
  await go(page, "Adjust");
  await page.getByLabel("Find an address").fill(place.address);
  assert.match(await page.locator("#found").innerText(), /Route \d+, (mon|tue|wed|thu|fri), \d\d:\d\d/);
  await page.locator("#found button").first().click();
  await lasso(page, 0.5, 0.55, 60);
  const days = /Now in .*?, (\w{3})/.exec(await page.locator("#move").innerText());
  await page.getByLabel("Move to").selectOption({ label: `A new route on ${days[1]}` });
  await press(page, "Move");
  await settle(page);
  assert.equal(await page.locator("#errors").innerText(), "");
  assert.match(await page.locator("#changes").innerText(), /[1-9]\d* tasks? moved[^]*\+\u2060\d:\d\d h/);
  await check(page);
  await page.locator("#routes button").last().click();
  await enter(page, "Its name", NASTY);
  await page.getByLabel(`Lock ${NASTY}`).check();
  await go(page, "Hand out");
  const [mine] = JSON.parse(await download(page, "Solution (JSON)")).routes;
  assert.ok(mine.name === NASTY && !first.routes.some(({ id }) => id === mine.id));
  await go(page, "Adjust");
  await finish(page, "Re-plan the rest");
  const { solution } = await lastJob(page);
  assert.deepEqual(solution.routes.filter(({ locked }) => locked).map(servedBy), [servedBy(mine)]);
  return solution;
}

/** Returns the link on the cover. */
async function print(page, route) {
  await go(page, "Hand out");
  await page.getByLabel(/^Route/).selectOption(route.id);
  await check(page);
  await page.getByRole("link", { name: "Route book" }).click();
  await page.getByText("1 book, ready to print.").waitFor();
  const text = await page.locator("#pages").textContent();
  assert.ok(text.includes(`Leave depot 1 at ${new Date(1000 * route.start_time + 30000).toISOString().slice(11, 16)}.`));
  assert.doesNotMatch(text, /unnamed|undefined|NaN/);
  assert.ok(await page.locator(".leg .name:not(.scale)").count() > await page.locator(".leg").count());
  await assertAccessible(page);
  return page.locator(".scan").getAttribute("href");
}

async function driveRoute(page, url) {
  const stretches = stretchesIn(await (await fetch(`${url.replace("drive#", "v1/driver/")}?format=geojson`)).json());
  const blocked = stretches.findLastIndex(({ kind, distance }, i) => kind === "serve" && distance > 100 && stretches[i - 1]?.kind === "drive");
  const reach = stretches.slice(0, blocked).reduce((sum, { distance }) => sum + distance, 0);
  const positions = [...drive(stretches)].map(({ point, accuracy, time, at }) =>
    ({ at, timestamp: 1000 * time, coords: { longitude: unproject(point).lng, latitude: unproject(point).lat, accuracy } }));
  const feed = (list) => page.evaluate((own) => own.forEach(window.givePosition), list);
  await page.addInitScript(() => { navigator.geolocation.watchPosition = (listener) => { window.givePosition = listener; }; });
  await page.goto(url);
  await page.getByText("Works offline").waitFor();
  await page.context().setOffline(true);
  await feed(positions.filter(({ at }) => at < reach + stretches[blocked].distance / 3));
  await page.reload();
  await page.locator("#now.serve").waitFor();
  assert.equal((await page.locator("#street").innerText()).split(" · ")[0].toLowerCase(), (stretches[blocked].name ?? `the ${stretches[blocked].description}`).toLowerCase());
  await check(page);
  await press(page, "Blocked");
  await page.getByRole("button", { name: /^Skip/ }).first().click();
  await feed(positions.filter(({ at }) => at > reach + stretches[blocked].distance));
  await page.getByText("Finished").waitFor();
  await page.getByRole("button", { name: /^Missed: [1-9]/ }).click();
  assert.ok((await page.locator("#choices").innerText()).includes(stretches[blocked].name ?? stretches[blocked].description));
  await check(page);
}

for (const place of [MILLBROOK, MONACO].filter(Boolean))
  for (const [size, options] of Object.entries({ desktop: {}, phone: PHONE }))
    scenario(`the whole job in ${place.name}, on a ${size}`, async (page) => {
      const solution = await adjust(page, place, await setUp(page, place));
      await driveRoute(page, await print(page, solution.routes[0]));
    }, { ...options, expected: /ERR_INTERNET_DISCONNECTED/ });

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { after, before, test } from "node:test";
import { assertAccessible, launch, openPage, PROGRAM, Service } from "./harness.js";

const NASTY = "<img src=x onerror=alert(1)>";
const service = new Service();
let browser;

before(async () => {
  [browser] = await Promise.all([launch(), service.start()]);
});
after(() => Promise.all([browser.close(), service.remove()]));

/** `expected` is what the browser itself logs of a refused or broken request. */
function scenario(name, steps, { expected = /^$/, ...options } = {}) {
  test(name, async () => {
    const page = await openPage(browser, service.url, options);
    await steps(page);
    assert.deepEqual(page.problems.filter((problem) => !expected.test(problem)), []);
    await page.context().close();
  });
}

const upload = (page, name, text) => page.locator("#file").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const instanceOf = async (page) => (await fetch(`${service.url}/v1/${page.url().split("#/")[1]}/instance`)).json();

async function solve(page, seconds = "0.3") {
  await page.getByLabel("Time (seconds)").fill(seconds);
  await press(page, "Plan routes");
  await page.getByText(/^Done after/).waitFor();
  await page.locator("#routes tr").first().waitFor();
}

async function clickMap(page, ...shares) {
  const { width, height } = await page.locator(".map").boundingBox();
  for (const [x, y] of shares) await page.locator(".map").click({ position: { x: x * width, y: y * height } });
}

async function download(page, name) {
  await page.locator(".menu summary").click();
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return readFileSync(await file.path(), "utf8");
}

/** The example town without its depot, with one more street that nothing leads to. */
function town() {
  const map = JSON.parse(readFileSync("examples/millbrook.geojson", "utf8").replace("High Street", NASTY));
  const island = { type: "Feature", properties: { name: NASTY }, geometry: { type: "LineString", coordinates: [[-20.003, 46.998], [-20.002, 46.998]] } };
  return JSON.stringify({ ...map, name: NASTY, attribution: NASTY, features: [...map.features.filter((own) => own.properties.role !== "depot"), island] });
}

scenario("from a map file to route sheets, with a name that looks like markup", async (page) => {
  await assertAccessible(page);
  await upload(page, "town.geojson", town());
  await page.getByText("Click where the vehicles start.").waitFor();
  await clickMap(page, [0.3, 0.5]);
  await page.getByText("■ Depot 1").waitFor();
  await page.getByLabel("Demand per km").fill("400");
  await page.getByLabel("Longest shift").fill("1,5");
  await page.getByLabel("Find a street").fill(NASTY);
  await page.keyboard.press("Enter");
  await page.locator("#more summary").click();
  await assertAccessible(page);
  await page.getByLabel(/^Bound/).selectOption("false");
  await page.getByLabel("Time (seconds)").fill("60");
  await press(page, "Plan routes");

  await page.getByRole("img", { name: /The cost went from/ }).waitFor();
  await page.waitForFunction(() => document.querySelector("progress").value > 0.005);
  await page.getByRole("button", { name: "Route 1" }).waitFor();
  await press(page, "Stop and keep the best");
  await page.getByText(/^Stopped after/).waitFor();
  await page.reload();
  await page.getByText("1 task unserved: no way there").click();
  await press(page, NASTY);
  assert.match(await page.locator(".leaflet-popup").innerText(), /<img src=x/);
  assert.equal((await instanceOf(page)).vehicles[0].max_duration, 5400);
  assert.match(await download(page, "Tracks (GPX)"), /Route 2/);

  await press(page, "Route 1");
  await page.locator("#moment").fill("100");
  assert.match(await page.locator("#readout").innerText(), /min · (Serving|Driving) .* · load/);
  await assertAccessible(page);
  assert.doesNotMatch(await download(page, "Crew sheet (CSV)"), /^2,/m);

  await page.getByRole("link", { name: "Route sheets" }).click();
  await page.getByRole("img", { name: "Map of route 2" }).waitFor();
  assert.ok((await page.locator("#pages").textContent()).includes(`serve ${NASTY}`));
  assert.equal(await page.locator("main img").count(), 0);
  await assertAccessible(page);
});

scenario("an area, a street's demand, a re-plan and a comparison", async (page) => {
  await page.getByRole("button", { name: /Millbrook/ }).click();
  await page.getByLabel("Find a street").fill("Beacon Close");
  await page.keyboard.press("Enter");
  await page.getByLabel("Its demand").fill("77");
  await page.getByLabel("Find a street").fill("Gorse Close");
  await page.keyboard.press("Enter");
  await page.getByLabel("Serve it").uncheck();
  await solve(page);
  const whole = (await instanceOf(page)).links;
  assert.deepEqual(["Beacon Close", "Gorse Close"].map((name) => whole.find((link) => link.name === name).demand), [77, undefined]);

  await page.getByRole("link", { name: "Re-plan" }).click();
  await page.getByLabel("Draw the area").check();
  await clickMap(page, [0.1, 0.2], [0.5, 0.2], [0.5, 0.9], [0.1, 0.9]);
  await solve(page);
  await page.getByText("Tasks moved").waitFor();
  await page.getByText("Room to improve").waitFor();
  assert.match(await page.locator(".curve .bound").getAttribute("d"), /^M/);
  const served = (links) => links.filter((link) => link.required ?? link.demand).length;
  assert.ok(served((await instanceOf(page)).links) < 0.8 * served(whole));

  await page.getByRole("link", { name: "Jobs" }).click();
  for (const row of [0, 1]) await page.getByRole("checkbox").nth(row).check();
  await assertAccessible(page);
  await press(page, "Compare");
  await page.locator(".totals small").first().waitFor();
  assert.equal(await page.locator("canvas").count(), 2);
  await assertAccessible(page);
});

scenario("a round with a break, and a route whose name looks like markup", async (page) => {
  await page.getByRole("button", { name: /A waste round/ }).click();
  await solve(page);
  await page.getByText("Cost of overtime").waitFor();
  const earlier = JSON.parse(await download(page, "Solution (JSON)"));
  const route = Object.assign(earlier.routes.find(({ breaks }) => breaks), { id: "=west", name: NASTY, locked: true });
  const body = JSON.stringify({ instance: await instanceOf(page), start_from: earlier, max_iterations: 50 });
  const { id } = await (await fetch(`${service.url}/v1/jobs`, { method: "POST", body })).json();
  await page.goto(`${service.url}/#/jobs/${id}`);
  await page.getByText(/^Done after/).waitFor();
  await press(page, NASTY);
  assert.match(await page.locator("#facts").innerText(), /km .* 1 break \(30 min\).* locked/);
  await page.locator("#moment").fill(String(10 * route.steps.findIndex(({ type }) => type === "break") + 5));
  assert.match(await page.locator("#readout").innerText(), /Taking a break · load/);
  await assertAccessible(page);

  await page.getByRole("link", { name: "Route sheets" }).click();
  await page.getByLabel("Routes").selectOption({ label: NASTY });
  const clock = new Date(1000 * route.steps.find(({ type }) => type === "break").time).toISOString().slice(11, 16);
  assert.ok((await page.locator("#pages").textContent()).includes(`${clock}Take a break of 30 min at`));
  assert.equal(await page.locator("main img").count(), 0);
});

scenario("a week, whose days can be chosen for the map, the downloads and the sheets", async (page) => {
  const instance = JSON.parse(execFileSync(PROGRAM, ["convert", "examples/millbrook.geojson", "--demand-per-km=400"], { stdio: "pipe" }));
  const days = ["mon", NASTY, "fri"];
  for (const link of instance.links) if (link.name === "High Street") link.frequency = 2;
  instance.links.find((link) => link.name === "Gorse Close").day_patterns = [[NASTY]];
  await upload(page, "week.json", JSON.stringify({ ...instance, days }));
  await solve(page);
  const plan = JSON.parse(await download(page, "Solution (JSON)"));
  assert.deepEqual(await page.locator("#days button").allInnerTexts(), days);
  assert.equal(await page.locator("#routes tr:visible").count(), plan.routes.length);
  await page.getByText("on several days").waitFor();
  await assertAccessible(page);

  await press(page, NASTY);
  const ofDay = Array(plan.days[1].routes).fill(NASTY);
  assert.deepEqual(await page.locator("#routes tr:visible td:nth-child(2)").allInnerTexts(), ofDay);
  assert.deepEqual(JSON.parse(await download(page, "Solution (JSON)")).routes.map(({ day }) => day), ofDay);

  await page.getByRole("link", { name: "Route sheets" }).click();
  await page.getByLabel("Day").selectOption(NASTY);
  assert.deepEqual((await page.locator(".sheet h2").allTextContents()).map((title) => /^Route \d+, (.*) ·/.exec(title)[1]), ofDay);
  assert.ok((await page.locator("#pages").textContent()).includes("Gorse Close"));
  assert.equal(await page.locator("main img").count(), 0);
  await assertAccessible(page);
});

scenario("a sheet with its own codes is read once the planner names them", async (page) => {
  const sheet = "from,to,length,demand,ONEWAY\na,b,5,1,Q\na,b,5,1,Z\n";
  await upload(page, "streets.csv", sheet);
  await page.locator("#file-errors").getByText(/ONEWAY/).waitFor();
  await page.getByLabel(/^Column/).fill("oneway=ONEWAY:Q,Z; name=");
  await assertAccessible(page);
  await press(page, "Read it again");
  await page.locator("#solve").waitFor();
  assert.equal(await page.locator("#map-options [name=column]").inputValue(), "oneway=ONEWAY:Q,Z; name=");
}, { expected: /status of 422/ });

scenario("errors stand beside what they concern", async (page) => {
  await upload(page, "bad.csv", "from,to,cost\na,b,1\nb,c,lots\n");
  await page.getByText('Line 3: cost must be a number, not "lots"').waitFor();
  await page.getByRole("button", { name: /Riverside/ }).click();
  const errorOf = (label) => page.locator("label", { hasText: label }).locator(".error").innerText();
  await page.getByLabel("Vehicle capacity").fill("9,000");
  await press(page, "Plan routes");
  assert.match(await errorOf("Vehicle capacity"), /thousands/);
  await page.getByLabel("Vehicle capacity").fill("9000");
  await page.getByLabel("Vehicles per depot").fill("1.5");
  await page.getByLabel("Solver").selectOption("haco");
  await page.locator("#more summary").click();
  await page.getByLabel(/^rho/).fill("7");
  await press(page, "Plan routes");
  assert.match(await errorOf("Vehicles per depot"), /whole number/);
  assert.match(await errorOf(/^rho/), /from 0/);
  await assertAccessible(page);
}, { expected: /status of 422/ });

scenario("a file without coordinates, by keyboard on a phone", async (page) => {
  await upload(page, "gdb.dat", readFileSync("tests/formats/samples/carplib.dat"));
  await page.getByText("A sketch").waitFor();
  await page.getByLabel("Place a depot").press("Space");
  await page.locator(".map").press("Enter");
  await page.getByLabel("Time (seconds)").fill("0.2");
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "Route 1" }).press("Enter");
  await page.getByRole("button", { name: "Play" }).waitFor();
  assert.equal((await instanceOf(page)).depots.length, 2);
  assert.equal(await page.evaluate(() => document.querySelector("main").scrollWidth), 375);
}, { viewport: { width: 375, height: 700 } });

scenario("a lost connection is shown and recovers", async (page) => {
  await page.getByRole("button", { name: /Millbrook/ }).click();
  await page.getByLabel("Time (seconds)").fill("4");
  await press(page, "Plan routes");
  await page.getByRole("button", { name: "Route 1" }).waitFor();
  await service.stop();
  await page.locator("#offline").waitFor();
  await service.start();
  await page.getByText(/^Done after/).waitFor();
  assert.ok(await page.locator("#offline").isHidden());
}, { expected: /net::ERR_|status of 503/ });

scenario("the API's description is rendered under a strict policy", async (page) => {
  const response = await page.goto(`${service.url}/docs`);
  assert.match(response.headers()["content-security-policy"], /default-src 'none'; script-src 'self';/);
  await page.getByText("Submit an instance").click();
  await page.getByText("Idempotency-Key (header)").waitFor();
  await assertAccessible(page);
});

test("with keys, the page asks for one, and its stream and downloads work", async (t) => {
  const own = new Service();
  const key = execFileSync(PROGRAM, ["keys", "add", "planner"], { cwd: own.folder, stdio: "pipe" }).toString().trim();
  await own.start();
  t.after(() => own.remove());
  const page = await openPage(browser, own.url);
  page.on("request", (request) => assert.ok(!request.url().includes(key)));
  await page.getByLabel("API key").fill(key);
  await press(page, "Continue");
  await page.getByRole("button", { name: /Riverside/ }).click();
  await solve(page);
  await page.reload();
  assert.match(await download(page, "Picture (SVG)"), /^<svg/);
  assert.deepEqual(page.problems, []);
  await page.context().close();
});

test("background tiles load only once they are asked for", async (t) => {
  const tiles = createServer((request, response) => response.writeHead(204).end()).listen(0, "127.0.0.1");
  await new Promise((resolve) => tiles.on("listening", resolve));
  const origin = `http://127.0.0.1:${tiles.address().port}`;
  const own = await new Service().start(`--tiles=${origin}/{z}/{x}/{y}.png`, "--tiles-attribution=Our tiles");
  t.after(() => Promise.all([own.remove(), tiles.close().closeAllConnections()]));
  const page = await openPage(browser, own.url);
  await page.getByRole("button", { name: /Millbrook/ }).click();
  await page.getByLabel("Background map").waitFor();
  assert.deepEqual(page.problems, []);
  await Promise.all([page.waitForResponse((response) => response.url().startsWith(origin)), page.getByLabel("Background map").check()]);
  await page.getByText("Our tiles").waitFor();
  await page.context().close();
});

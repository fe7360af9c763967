import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { test } from "node:test";
import { gunzipSync, gzipSync } from "node:zlib";
import { assertAccessible, openPage, PROGRAM, Service } from "./harness.js";
import { clickMap, download, enter, fileOf, finish, go, lasso, lastJob, NASTY, openExample, PHONE, plan, press, settle, stage, town, upload } from "./planner.js";

const own = stage();
const { scenario, service } = own;

const errorOf = (page, label) => page.locator(".field", { hasText: label }).locator(".error").innerText();
const totals = (page) => page.locator(".totals").innerText();
const millbrook = (...flags) => JSON.parse(execFileSync(PROGRAM, ["convert", "examples/millbrook.geojson", "--demand-per-km=400", ...flags], { stdio: "pipe" }));

async function submit(body) {
  const { id } = await (await fetch(`${service.url}/v1/jobs`, { method: "POST", body: JSON.stringify(body) })).json();
  await fetch(`${service.url}/v1/jobs/${id}?wait=60`);
  return id;
}

async function moveTo(page, street, label) {
  await enter(page, "Select by name", street);
  await page.getByLabel("Move to").selectOption({ label });
  await press(page, "Move");
  await settle(page);
  return page.locator("#errors").innerText();
}

for (const preset of ["Waste", "Gritting", "Sweeping", "Leaflets"])
  scenario(`the preset ${preset} and a depot give full days, and no depot is put in the sea`, async (page) => {
    await page.getByRole("radio", { name: preset }).check();
    await upload(page, "town.geojson", town());
    for (let i = 0; i < 6; i++) await page.locator(".map").press("ArrowLeft", { delay: 300 });
    await clickMap(page, 0.05, 0.5);
    await page.getByText("There is no street near that point").waitFor();
    await page.reload();
    await settle(page);
    await clickMap(page, 0.4, 0.5);
    await plan(page);
    const { instance, solution } = await lastJob(page);
    const { shift: [start, end], breaks = [{ duration: 0 }] } = instance.vehicles[0];
    const work = solution.routes.reduce((sum, route) => sum + route.duration - route.break_time, 0);
    assert.equal(solution.routes.length, Math.ceil(work / (end - start - breaks[0].duration)));
    assert.deepEqual(solution.unserved.map(({ reason }) => reason), ["unreachable"]);
    await go(page, "Adjust");
    await page.getByText("1 task unserved: no way there").click();
    await press(page, "Fix it");
    await page.getByRole("group", { name: "Island Road" }).waitFor();
  });

scenario("every form's value reaches the instance, and outlasts a reload", async (page) => {
  await openExample(page, /Millbrook/);
  await enter(page, "Opening hours", "7:00-12:00, 12:30-15:00");
  await enter(page, "A visit takes", "20");
  await page.getByText("Units", { exact: true }).click();
  await page.getByLabel("Distances").selectOption("mi");
  await go(page, "Work");
  await enter(page, "Select by name", "Beacon Close");
  await page.getByLabel("Sides").selectOption("both");
  for (const [label, text] of [["Passes", "2"], ["Load of a pass", "77"], ["Begin between", "8:00-11:00"]]) await enter(page, label, text);
  await press(page, "Clear the selection");
  await enter(page, "Select by name", "Gorse Close");
  await page.getByLabel("Closed to traffic").selectOption("true");
  await press(page, "Clear the selection");
  await page.getByLabel("Select by class").selectOption("secondary");
  await press(page, "Add the class");
  await page.getByLabel(/^Serve/).selectOption("false");
  await go(page, "Fleet");
  for (const [label, text] of [["Capacity", "2,5"], ["Shift", "6:30-15:00"], ["Break 1", "45"], ["Per mi", "1.609344"], ["Overtime after", "7:00"], ["On top", "36"]]) await enter(page, label, text);
  await press(page, "Add a type of vehicle");
  await press(page, "Undo");
  await settle(page);
  await page.reload();
  await plan(page);
  const { instance: { links, facilities: [tip], vehicles } } = await lastJob(page);
  const { service: sides, passes, demand, time_window: window } = links.find(({ name }) => name === "Beacon Close");
  assert.deepEqual([sides, passes, demand, window], ["both", 2, 77, [28800, 39600]]);
  assert.ok(links.find(({ name }) => name === "Gorse Close").closed);
  assert.ok(links.every((link) => link.meta.highway !== "secondary" || !(link.required ?? link.demand)));
  assert.deepEqual([tip.time, tip.time_window], [1200, [[25200, 43200], [45000, 54000]]]);
  assert.deepEqual(vehicles.map((type) => [type.capacity, type.shift, type.breaks[0].duration, type.cost_factor, type.overtime]),
    [[2500, [23400, 54000], 2700, 0.001, { after: 25200, cost: 0.01 }]]);
  assert.match(await totals(page), /€[\d,]+[^]*\d:\d\d h[^]*\d mi/);
});

scenario("a re-plan of any job keeps its options and weighs added streets, and two plans compare", async (page) => {
  const instance = millbrook("--capacity=2000", "--serve=residential");
  const id = await submit({ instance, compactness: 0.7, seed: 9, max_iterations: 500 });
  await page.goto(`${service.url}/#/jobs/${id}/replan`);
  await settle(page);
  await enter(page, "Select by name", "High Street");
  await page.getByLabel(/^Serve/).selectOption("true");
  await finish(page, "Re-plan");
  const second = await lastJob(page);
  const added = second.instance.links.find(({ name }) => name === "High Street");
  assert.ok(Math.abs(added.demand - 0.4 * added.cost) < 0.01);
  assert.deepEqual([second.options.compactness, second.options.seed, second.options.max_iterations], [0.7, 9, 500]);
  await go(page, "Adjust");
  await page.getByText(/^What changed: [1-9]/).waitFor();
  await page.getByLabel("Mark what moved").check();

  await page.getByRole("link", { name: "Jobs" }).click();
  await page.getByRole("heading", { name: "Jobs" }).waitFor();
  for (const row of [0, 1]) await page.getByRole("checkbox").nth(row).check();
  await assertAccessible(page);
  await press(page, "Compare");
  assert.match(await page.locator("#figures").innerText(), /Vehicles[^]*Cost[^]*\+[^]*Time[^]*h[^]*Distance[^]*km/);
  assert.equal(await page.locator("canvas").count(), 2);
  await assertAccessible(page);
});

scenario("a move that cannot be done says why, and one that can is undone and redone", async (page) => {
  const instance = { ...millbrook("--max-duration=1:00", "--days=mon-fri"), facilities: [] };
  for (const link of instance.links) if (link.name === "Gorse Close") link.day_patterns = [["tue"]];
  await page.goto(`${service.url}/#/jobs/${await submit({ instance, max_iterations: 3000 })}`);
  await page.getByText(/^Done after/).waitFor();
  await go(page, "Adjust");
  const before = await totals(page);
  assert.match(await moveTo(page, "Gorse Close", "Any route on mon"), /Gorse Close is to be served only on tue/);
  await press(page, "Clear the selection");
  await page.locator("#routes button").first().click();
  await page.locator("#routes button").first().click();
  await press(page, "Select all in view");
  await page.getByLabel("Move to").selectOption({ label: "A new route on tue" });
  await press(page, "Move");
  await settle(page);
  assert.match(await page.locator("#errors").innerText(), /it would last \d:\d\d h, and its limit is 1:00 h/);
  assert.equal(await totals(page), before);
  await press(page, "Clear the selection");
  await press(page, "Lock all");
  assert.match(await moveTo(page, "Gorse Close", "A new route on tue"), /which is locked/);
  await page.keyboard.press("Control+z");
  await press(page, "Clear the selection");
  assert.equal(await moveTo(page, "Gorse Close", "A new route on tue"), "");
  const after = await totals(page);
  assert.notEqual(after, before);
  await press(page, "Undo");
  assert.equal(await totals(page), before);
  await press(page, "Redo");
  assert.equal(await totals(page), after);
});

scenario("a running job shows no end before its final plan, and its curve outlasts a reload", async (page) => {
  await openExample(page, /Millbrook/);
  await go(page, "Plan");
  await enter(page, "Search for", "60");
  await press(page, "Plan routes");
  const curve = page.getByRole("img", { name: /The cost went from/ });
  await page.locator(".totals").waitFor();
  const from = /from \S+/.exec(await curve.getAttribute("aria-label"))[0];
  await page.reload();
  assert.ok((await curve.getAttribute("aria-label")).includes(from));
  let release;
  const held = new Promise((resolve) => { release = resolve; });
  await page.route("**/solution", (route) => held.then(() => route.continue()));
  await press(page, "Stop and keep the best");
  await fetch(`${service.url}/v1/jobs/${(await lastJob(page)).id}?wait=60`);
  await page.waitForTimeout(600);
  assert.equal(await page.locator("#state").innerText(), "Improving the routes…");
  release();
  await page.getByText(/^Stopped after/).waitFor();
});

scenario("work saves to one file, which opens whole, and is refused if its plan was changed", async (page) => {
  await openExample(page, /Millbrook/);
  await plan(page);
  const [before, saved] = [await totals(page), await download(page, "Save to a file")];
  await fetch(`${service.url}/v1/jobs/${(await lastJob(page)).id}`, { method: "DELETE" });
  const changed = JSON.parse(gunzipSync(saved));
  changed.state.plan.routes[0].steps.splice(3, 1);
  await page.getByRole("link", { name: "Plans" }).click();
  await page.getByRole("link", { name: "Millbrook" }).waitFor();
  for (const [bytes, words] of [[saved.subarray(0, 900), "cut off or damaged"], [gzipSync(JSON.stringify(changed)), "breaks a rule"]]) {
    await page.locator("#file").setInputFiles(fileOf("a.arcroute", bytes));
    await page.getByText(words).waitFor();
  }
  await upload(page, "a.arcroute", saved);
  assert.equal(await totals(page), before);
  await go(page, "Hand out");
  assert.match(String(await download(page, "Crew sheet (CSV)")), /^1,truck,0,06:00:00,,start/m);
  await go(page, "Work");
  await enter(page, "Load per km", "1000");
  assert.match(await page.locator("#summary").innerText(), /12\.4 km.* 12\.6 t/);
});

scenario("a round with a break and clock times plays, prints and is driven by hand until its link is revoked", async (page) => {
  await openExample(page, /A waste round/);
  await plan(page);
  const route = (await lastJob(page)).solution.routes.find(({ breaks }) => breaks);
  await go(page, "Adjust");
  await page.locator(`#routes [name="route ${route.id}"]`).click();
  assert.match(await page.locator("#facts").innerText(), /km .* 1 break \(0:30 h\)/);
  await page.locator("#timeline").getByRole("img", { name: /serving .* driving .* tipping .* break 0:30 h/ }).first().waitFor();
  await page.locator("#moment").fill(String(10 * route.steps.findIndex(({ type }) => type === "break") + 5));
  assert.match(await page.locator("#readout").innerText(), /Taking a break · load/);
  await go(page, "Hand out");
  await page.getByRole("link", { name: "Route book" }).click();
  const clock = new Date(1000 * route.steps.find(({ type }) => type === "break").time + 30000).toISOString().slice(11, 16);
  await page.getByText(`${clock} Take a break of 30 min`).waitFor();

  const phone = await openPage(own.browser, service.url, PHONE);
  await phone.goto(await page.locator(".scan").getAttribute("href"));
  await phone.getByText("Use Next and Back.").waitFor();
  while (await phone.locator("#forward").isEnabled()) await press(phone, "Next");
  await phone.getByText("0 streets missed").waitFor();
  await press(phone, "Start the route again");
  await phone.getByText(/^No\. 1 of/).waitFor();
  await page.getByRole("link", { name: "Back to the plan" }).click();
  await press(page, "Revoke all links");
  await page.getByText("1 link revoked.").waitFor();
  await phone.reload();
  await phone.getByText("This link has expired or been revoked").waitFor();
  await phone.context().close();
});

scenario("columns are matched by hand, in a map and in a list of addresses", async (page) => {
  await upload(page, "streets.csv", `wkt,ONEWAY,${NASTY}\n"LINESTRING(8 49,8.002 49)",Q,Up\n"LINESTRING(8 49,8.001 49.001,8.002 49)",Z,Down\n`);
  await page.locator("#footer").getByText(/ONEWAY/).waitFor();
  await assertAccessible(page);
  await page.getByLabel(/^ONEWAY/).selectOption("oneway");
  await settle(page);
  await enter(page, "Codes along, against", "Q,Z");
  await page.getByLabel(NASTY).selectOption("name");
  await settle(page);
  await page.getByRole("row", { name: /^With a name 3/ }).waitFor();
  await page.getByRole("row", { name: /^One-way, with arrows 3/ }).waitFor();
  await go(page, "Work");
  await page.getByLabel("A list of addresses").setInputFiles(fileOf("bins.csv", "east,up,n\n8.001,48.9999,3\n"));
  for (const [column, field] of [["east", "lon"], ["up", "lat"], ["n", "bins"]]) {
    await page.locator(`[name="address_column ${column}"]`).selectOption(field);
    await settle(page);
  }
  assert.match(await page.locator("#summary").innerText(), /1 section .* 45 kg/);
}, { expected: /status of 422/ });

scenario("a fault points at its line, its field or its street", async (page) => {
  await upload(page, "bad.csv", "from,to,cost\na,b,1\nb,c,lots\n");
  await page.getByText('Line 3: cost must be a number, not "lots"').waitFor();
  await page.getByRole("link", { name: "Plans" }).click();
  await openExample(page, /Millbrook/);
  await go(page, "Fleet");
  await enter(page, "Capacity", "9,000");
  await press(page, "Plan routes");
  assert.match(await errorOf(page, "Capacity"), /thousands/);
  await enter(page, "Capacity", "9");
  await enter(page, "How many", "1.5");
  await go(page, "Work");
  await enter(page, "Select by name", "Gorse Close");
  await enter(page, "Passes", "99");
  await press(page, "Clear the selection");
  await go(page, "Map");
  await press(page, "Plan routes");
  assert.match(await errorOf(page, "Passes"), /20/);
  await page.getByRole("group", { name: "Gorse Close" }).waitFor();
  await enter(page, "Passes", "");
  await press(page, "Plan routes");
  assert.match(await errorOf(page, "How many"), /whole number/);
  await enter(page, "How many", "");
  await go(page, "Plan");
  await page.getByText("More settings").click();
  await page.getByLabel("Solver").selectOption("haco");
  await enter(page, /^rho/, "7");
  await press(page, "Plan routes");
  assert.match(await errorOf(page, /^rho/), /from 0/);
  assert.match(await errorOf(page, "Solver"), /cannot honour/);
  await assertAccessible(page);
}, { expected: /status of 422/ });

scenario("a file without coordinates goes to its book by the Tab key alone", async (page) => {
  const reach = async (target) => {
    await target.waitFor();
    for (let presses = 0; !await target.evaluate((element) => element === document.activeElement); presses++) {
      assert.ok(presses < 150, "the keyboard does not reach it");
      await page.keyboard.press("Tab");
    }
  };
  const use = async (role, name) => {
    await reach(page.getByRole(role, { name }).first());
    await page.keyboard.press("Enter");
  };
  await upload(page, "gdb.dat", readFileSync("tests/formats/samples/carplib.dat"));
  await page.getByText("A sketch").waitFor();
  await use("button", "Add a depot");
  await page.keyboard.press("Enter");
  await use("link", /^Plan$/);
  await reach(page.getByLabel("Search for"));
  await page.keyboard.type("0.2");
  await use("button", "Plan routes");
  await page.getByText(/^Done after/).waitFor();
  assert.equal((await lastJob(page)).instance.depots.length, 2);
  await use("button", "Next: Adjust");
  await use("button", "Route 1");
  await use("application", "Map");
  await use("button", "Select all in view");
  await reach(page.getByLabel("Move to"));
  await page.keyboard.press("End");
  await use("button", /^Move$/);
  await page.getByText(/^What changed/).waitFor();
  await use("button", "Next: Hand out");
  await use("link", "Route book");
  await page.getByText("ready to print").waitFor();
  await assertAccessible(page);
}, PHONE);

scenario("stops without streets are planned, moved and printed", async (page) => {
  await openExample(page, /Five stops/);
  await plan(page);
  await go(page, "Adjust");
  await lasso(page, 0.3, 0.5, 200);
  await page.getByLabel("Move to").selectOption({ label: "A new route" });
  await press(page, "Move");
  await page.getByText(/^What changed/).waitFor();
  await go(page, "Hand out");
  await page.getByRole("link", { name: "Route book" }).click();
  await page.getByText("2 books, ready to print").waitFor();
  assert.equal((await page.locator(".directions").allTextContents()).join().match(/Stop at/g).length, 5);
});

scenario("a lost connection is shown and recovers", async (page) => {
  await openExample(page, /Millbrook/);
  await go(page, "Plan");
  await enter(page, "Search for", "4");
  await press(page, "Plan routes");
  await page.locator(".totals").waitFor();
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
  const other = new Service();
  const key = execFileSync(PROGRAM, ["keys", "add", "planner"], { cwd: other.folder, stdio: "pipe" }).toString().trim();
  await other.start();
  t.after(() => other.remove());
  const page = await openPage(own.browser, other.url);
  page.on("request", (request) => assert.ok(!request.url().includes(key)));
  await page.getByLabel("API key").fill(key);
  await press(page, "Continue");
  await openExample(page, /Riverside/);
  await plan(page);
  await page.reload();
  await go(page, "Hand out");
  assert.match(String(await download(page, "Picture (SVG)")), /^<svg/);
  assert.deepEqual(page.problems, []);
  await page.context().close();
});

test("background tiles load only once they are asked for", async (t) => {
  const tiles = createServer((request, response) => response.writeHead(204).end()).listen(0, "127.0.0.1");
  await new Promise((resolve) => tiles.on("listening", resolve));
  const origin = `http://127.0.0.1:${tiles.address().port}`;
  const other = await new Service().start(`--tiles=${origin}/{z}/{x}/{y}.png`, "--tiles-attribution=Our tiles, https://tiles.example/terms");
  t.after(() => Promise.all([other.remove(), tiles.close().closeAllConnections()]));
  const page = await openPage(own.browser, other.url);
  await page.getByRole("button", { name: /Millbrook/ }).click();
  await page.getByLabel("Background map").waitFor();
  assert.deepEqual(page.problems, []);
  await Promise.all([page.waitForResponse((response) => response.url().startsWith(origin)), page.getByLabel("Background map").check()]);
  await page.getByRole("link", { name: "https://tiles.example/terms" }).waitFor();
  await page.context().close();
});

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join, resolve } from "node:path";
import { after, before, test } from "node:test";
import { Arcroute, ArcrouteError } from "../../web/client/arcroute.js";
import { Service } from "./harness.js";

const EXAMPLE = JSON.parse(readFileSync("examples/riverside.json", "utf8"));
const service = new Service();
let client;

before(async () => { client = new Arcroute((await service.start()).url); });
after(() => service.remove());

test("a file goes in with its options, and progress and the result come out", async () => {
  const job = await client.submit(readFileSync("examples/millbrook.geojson"),
    { time_limit: 0.6, bound: false, depot_at: [[-20.02, 47], [-20.01, 47.002]], params: { avx2: false } });
  const states = [];
  for await (const { status } of client.progress(job.id)) states.push(status);
  assert.deepEqual(states.slice(-2), ["running", "done"]);
  assert.equal((await client.result(job.id)).complete, true);
  assert.equal((await client.instance(job.id)).depots.length, 2);
  assert.match(await (await client.download(job.id, { format: "csv" })).text(), /^route,/);
});

test("errors are typed", async () => {
  await assert.rejects(client.submit(EXAMPLE, { seed: -1 }), (error) =>
    error instanceof ArcrouteError && error.code === "invalid" && error.status === 422 && error.errors[0].pointer === "/seed");
  const gone = await new Service().start();
  await gone.remove();
  await assert.rejects(new Arcroute(gone.url, { retries: 1 }).solvers(), { code: "connection" });
});

test("a signal ends the waiting, and cancel the job", async () => {
  const { id } = await client.submit(EXAMPLE, { time_limit: 600, bound: false });
  await assert.rejects(client.result(id, { signal: AbortSignal.timeout(100) }), { name: "TimeoutError" });
  const controller = new AbortController();
  await assert.rejects(async () => {
    for await (const job of client.progress(id, { signal: controller.signal })) if (job.progress.best_cost) controller.abort();
  }, { name: "AbortError" });
  assert.equal((await client.cancel(id)).status, "cancelled");
  assert.equal((await client.result(id)).final, true);
  await client.remove(id);
  await assert.rejects(client.job(id), { code: "not_found" });
});

test("a submission whose answer is lost makes one job", async (t) => {
  let tries = 0;
  const proxy = createServer(async (request, response) => {
    const answer = await fetch(service.url + request.url,
      { method: "POST", body: JSON.stringify(EXAMPLE), headers: { "Idempotency-Key": request.headers["idempotency-key"] } });
    const body = await answer.text();
    if (++tries === 1) response.destroy();
    else response.writeHead(tries === 2 ? 503 : answer.status).end(body);
  }).listen(0, "127.0.0.1");
  t.after(() => proxy.close().closeAllConnections());
  await new Promise((listening) => proxy.on("listening", listening));
  const earlier = (await client.jobs()).jobs.length;
  const job = await new Arcroute(`http://127.0.0.1:${proxy.address().port}`).submit(EXAMPLE);
  assert.deepEqual([tries, (await client.jobs()).jobs.length, job.name], [3, earlier + 1, "Riverside"]);
});

test("the packed client installs, type-checks and runs", () => {
  const run = (...command) => execFileSync(command[0], command.slice(1), { cwd: service.folder, encoding: "utf8", stdio: "pipe" }).trim();
  writeFileSync(join(service.folder, "package.json"), '{"type": "module"}');
  run("npm", "install", "--offline", "--no-audit", `./${run("npm", "pack", resolve("web/client"))}`);
  writeFileSync(join(service.folder, "app.ts"), `import { Arcroute, type Job } from "arcroute-client";
    const { jobs }: { jobs: Job[] } = await new Arcroute("${service.url}").jobs({ limit: 1 });
    // @ts-expect-error
    const wrong: number = jobs[0].status;
    console.log(jobs.length);`);
  run(resolve("node_modules/.bin/tsc"), "--strict", "--target", "es2022", "--module", "nodenext", "app.ts");
  assert.equal(run(process.execPath, "app.js"), "1");
});

test("a driver's link is made, listed and revoked", async () => {
  const { id } = await client.submit(EXAMPLE, { max_iterations: 100 });
  const { routes } = await client.result(id);
  const link = await client.addDriverLink(id, { route: 1 });
  assert.deepEqual(await (await fetch(service.url + link.url)).json(), { routes: [routes[0]] });
  assert.equal((await client.driverLinks(id)).links[0].id, link.id);
  await client.revokeDriverLink(id, link.id);
  assert.equal((await fetch(service.url + link.url)).status, 404);
});

test("types generated from openapi.yaml take the README's example and its plan", async () => {
  const run = (program, ...flags) => execFileSync(resolve("node_modules/.bin", program), flags, { cwd: service.folder, encoding: "utf8" });
  const plan = await client.result((await client.submit(EXAMPLE, { max_iterations: 100 })).id);
  run("openapi-typescript", resolve("openapi.yaml"), "--output", "api.d.ts");
  writeFileSync(join(service.folder, "generated.ts"), `import type { components, paths } from "./api.js";
    type Schemas = components["schemas"];
    type Body = paths["/v1/jobs"]["post"]["requestBody"]["content"]["application/json"];
    export const instance: Schemas["Instance"] = ${JSON.stringify(EXAMPLE)};
    export const plan: Schemas["Solution"] = ${JSON.stringify(plan)};
    export const bodies: Body[] = [instance, { instance, time_limit: 5, capacity: 9000 }];
    // @ts-expect-error
    export const wrongDepot: Schemas["Instance"] = { depots: [{ node: true }] };
    // @ts-expect-error
    export const wrongTurn: Schemas["Instance"] = { turns: [{ via: "a" }] };
    // @ts-expect-error
    export const wrongOption: Schemas["Options"] = { time_limit: "soon" };`);
  try {
    run("tsc", "--strict", "--noEmit", "--target", "es2022", "--module", "nodenext", "generated.ts");
  } catch (error) {
    assert.fail(error.stdout);
  }
});

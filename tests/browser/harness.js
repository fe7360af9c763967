/** The real service on a free loopback port, and a browser that notes all that goes wrong. */
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import axe from "axe-core";
import { chromium } from "playwright-core";

export const PROGRAM = resolve(process.env.ARCROUTE ?? "build/arcroute");

/** The path of a public file, if they are there. */
export const shared = (name) => [`../shared/instances/${name}`].find(existsSync);

export class Service {
  folder = mkdtempSync(join(tmpdir(), "arcroute-"));
  port = 0;

  async start(...flags) {
    this.process = spawn(PROGRAM, ["serve", `--port=${this.port}`, ...(flags.length ? flags : ["--tiles=none"])], { cwd: this.folder, stdio: ["ignore", "ignore", "pipe"] });
    this.url = await new Promise((found, failed) => {
      let log = "";
      this.process.stderr.on("data", (text) => {
        log = (log + text).slice(-2000);
        const address = /listening on (http:[\d/.:]+)\D/.exec(log);
        if (address) found(address[1]);
      });
      this.process.on("exit", () => failed(new Error(log)));
    });
    this.port = new URL(this.url).port;
    return this;
  }

  async stop() {
    if (this.process.exitCode === null && this.process.kill()) await once(this.process, "exit");
  }

  async remove() {
    await this.stop();
    rmSync(this.folder, { recursive: true });
  }
}

export const launch = () => chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim(),
  args: ["--disable-background-networking", "--disable-component-update", "--disable-quic"],
});

/** A page whose `problems` lists console errors, dialogs and requests that leave the service. */
export async function openPage(browser, url, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(60000);
  page.problems = [];
  page.on("console", (message) => message.type() === "error" && page.problems.push(message.text()));
  page.on("pageerror", (error) => page.problems.push(error.stack));
  page.on("dialog", (dialog) => {
    if (dialog.type() !== "confirm") page.problems.push(`dialog: ${dialog.message()}`);
    dialog.accept();
  });
  page.on("request", (request) => /^(data|blob):/.test(request.url()) || request.url().startsWith(url) || page.problems.push(`request to ${request.url()}`));
  await page.goto(url);
  return page;
}

export async function assertAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), []);
}

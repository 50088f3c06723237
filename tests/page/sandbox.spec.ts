// A stranger's code, in Chromium and in Firefox, with the site up and gone. Playwright cannot drive a released Firefox,
// so these use Puppeteer.

import { test as base, expect } from "@playwright/test";
import puppeteer, { type Page } from "puppeteer-core";
import { Host } from "./host.ts";
import { afterOneBatch, CLIMBER, CLIMBER_BEST, imported, packed } from "./scripts.ts";

const { env } = process;
const LAUNCHES = {
  Chromium: {
    executablePath: env.EVOSCOPE_HEADLESS_SHELL ?? env.EVOSCOPE_CHROMIUM ?? "/usr/bin/chromium",
    args: process.getuid?.() === 0 ? ["--no-sandbox"] : [],
  },
  Firefox: { browser: "firefox" as const, executablePath: env.EVOSCOPE_FIREFOX ?? "/usr/bin/firefox" },
};

/** Each with what the page must say. */
const FAULTS: [body: string, message: RegExp][] = [
  ["while (true)\n  for (let k = 0; k < 99; k++) try { x[0][0] += 0 } catch {}", /line 3This loop ran for 3 seconds/],
  // On a busy machine, filling that much memory can take longer than a loop may run.
  ["const all = [];\nfor (;;) all.push(new Array(1e6).fill(0.5));", /line 4.*(more than 256 MB|ran for 3 seconds)/],
  [
    "const all = {};\nfor (let k = 0; ; k++) { all[k] = new Float64Array(2e7); yield x }",
    /line 4The code holds more than 256 MB/,
  ],
  ["yield x[0];", /line 3The code yielded one point, not an array of points/],
  ["\nyield [[1, 2, 3]];", /line 4points\[0\] is an array of length 3, but must be an array of 2 numbers/],
  ["x[4][1] = 0 / 0;\nyield x;", /line 4points\[4\]\[1\] is NaN/],
  ["\n\nx.shuffle();", /line 5TypeError: .*shuffle/],
];

class Visitor {
  constructor(
    readonly page: Page,
    readonly host: Host,
  ) {}

  text(selector: string) {
    return expect.poll(() => this.page.evaluate((at) => document.querySelector(at)?.textContent ?? "", selector));
  }

  value(id: string) {
    return this.page.$eval(`[data-testid=${id}]`, (one) => Number((one as HTMLElement).dataset.value));
  }

  press(name: string) {
    const path = `//button[normalize-space()="${name}" or @aria-label="${name}"]`;
    return this.page.locator(`::-p-xpath(${path})`).click();
  }

  async open(pairs: string) {
    const link = `#/watch?v=2&${pairs}&problem=sphere,shift=1&dim=2&evals=400&seed=1`;
    await this.page.evaluate((to) => void (location.hash = to), link);
  }

  /** Each visit has text of its own, so it is asked about anew. */
  async approve(source: string) {
    await this.open(packed(`${source}\n// ${this.host.isUp}`).pairs);
    await this.press("Run this code");
  }

  async run(source: string) {
    await this.approve(source);
    await this.press("Finish");
  }

  async finishes() {
    await expect.poll(() => this.value("evaluations")).toBe(400);
  }
}

for (const [browserName, launch] of Object.entries(LAUNCHES)) {
  const test = base.extend<object, { visitor: Visitor }>({
    visitor: [
      // eslint-disable-next-line no-empty-pattern -- Playwright reads what a fixture needs from this pattern.
      async ({}, use) => {
        const [host, browser] = [new Host(), await puppeteer.launch(launch)];
        const page = await browser.newPage();
        await page.setViewport({ width: 1280, height: 800 });
        await page.goto(host.at("#/lessons"));
        await page.waitForSelector("[data-testid=offline][data-state=ready]", { timeout: 60_000 });
        await use(new Visitor(page, host));
        await browser.close();
        host.server.close().closeAllConnections();
      },
      { scope: "worker", timeout: 90_000 },
    ],
  });

  for (const isUp of [true, false]) {
    test.describe(`${browserName}, ${isUp ? "online" : "offline"}`, () => {
      test.beforeAll(async ({ visitor }) => {
        visitor.host.isUp = isUp;
        await visitor.page.goto(visitor.host.at("#/lessons"));
        await visitor.page.reload();
      });

      test("code runs only after a click, with its text in view", async ({ visitor }) => {
        const source = `${CLIMBER}// <b>${isUp}</b>`;
        await visitor.open((await imported(source)).pairs);
        await visitor.text(".consent pre").toBe(source);
        await visitor.press("Not now");
        await visitor.text(".script-failure").toContain("Climber waits for your consent");
        expect(await visitor.page.$("iframe")).toBeNull();
        await visitor.press("Show its code");
        await visitor.press("Run this code");
        await visitor.press("Finish");
        await visitor.finishes();
        expect(await visitor.value("best")).toBe(CLIMBER_BEST);
      });

      test("it has no storage, and reaches neither this site nor another host", async ({ visitor }) => {
        const other = new Host();
        await new Promise((listening) => other.server.once("listening", listening));
        const targets = JSON.stringify([other, visitor.host].map((host) => host.at("leak.js")));
        const names = ["fetch", "WebSocket", "importScripts", "indexedDB", "caches", "Worker", "postMessage"];
        await visitor.approve(
          afterOneBatch(`console.log(${JSON.stringify(names)}.filter((name) => name in globalThis), "are left");
          try { Function("") } catch (error) { console.log(error.name) }
          let refused = 0;
          for (const url of ${targets}) import(url).catch(() => refused++);
          while (refused < 2) yield [x[0]];
          console.log("both were refused");`),
        );
        await visitor.text(".console pre").toBe("[] are left\nEvalError\nboth were refused");
        expect([...other.asked, ...visitor.host.asked.filter((path) => path.includes("leak"))]).toEqual([]);
        other.server.close();
      });

      // The limits do not depend on the network, so the harder case stands for both.
      if (isUp) return;

      test("an endless loop, a memory hog, a wrong shape, NaN and a throw are named at their lines", async ({
        visitor,
      }) => {
        for (const [body, message] of FAULTS) {
          await visitor.run(afterOneBatch(body));
          await visitor.text(".script-failure").toMatch(message);
        }
        await visitor.open("algorithm=de");
        await visitor.press("Finish");
        await visitor.finishes();
      });

      test("a flood of output is cut short", async ({ visitor }) => {
        await visitor.run(
          afterOneBatch(`for (;;) { for (let k = 0; k < 2000; k++) console.log("x".repeat(1e4)); yield x }`),
        );
        await visitor.finishes();
        await visitor.text("[data-testid=dropped]").toMatch(/Too much output: 15\d,\d{3} lines were left out/);
        await visitor.text(".console pre").toMatch(/^(x{500}\n){0,499}x{500}$/);
      });

      test("code that hangs outside any loop meets the deadline", async ({ visitor }) => {
        await visitor.run(afterOneBatch("const f = (n) => n && f(n - 1) + f(n - 1); f(99);"));
        await visitor.text(".script-failure").toContain("ran for 8 seconds without yielding");
      });
    });
  }
}

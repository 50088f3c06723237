import { readFileSync } from "node:fs";
import { test as base, expect, type Page } from "@playwright/test";
import { hashOf, Host } from "./host.ts";
import { link, WatchPage } from "./watch-page.ts";

const test = base.extend<{ host: Host }>({
  serviceWorkers: "allow",
  host: async ({ page }, use) => {
    await page.emulateMedia({ reducedMotion: "reduce" });
    const host = new Host();
    await new Promise((listening) => host.server.once("listening", listening));
    await use(host);
    host.server.close().closeAllConnections();
  },
});

const becomes = (page: Page, state: string) => expect(page.getByTestId("offline")).toHaveAttribute("data-state", state);
const isNew = async (page: Page) => (await page.locator("meta[name=next]").count()) > 0;

/** Looks for a new release, and gives the state in which its installation ends. */
const update = (page: Page) =>
  page.evaluate(async () => {
    const worker = (await (await navigator.serviceWorker.ready).update()).installing!;
    while (worker.state === "installing") await new Promise((changed) => (worker.onstatechange = changed));
    return worker.state;
  });

test("after one visit every view works with no network, and a missing piece of data is named", async ({
  page,
  host,
}) => {
  const watch = new WatchPage(page);
  await page.goto(host.at(link("algorithm=de&problem=cec2014:9&dim=10&evals=600&seed=1")));
  await becomes(page, "ready");
  host.isUp = false;
  await page.reload();
  await watch.button("Finish").click();
  await watch.agreesWithCommandLine(600);
  await page.goto(host.at("#/papers?paper=de-eo"));
  await expect(page.getByTestId("summary")).toContainText("Under our reading");
  // The champions' record is large, so a board is fetched only when it is shown.
  await page.goto(host.at("#/lab"));
  await expect(page.getByRole("alert")).toContainText("no connection");
  host.isUp = true;
  await watch.button("Try again").click();
  await expect(page.getByRole("link", { name: "L-SHADE", exact: true })).toBeVisible();
  host.isUp = false;
  await page.reload();
  await expect(page.getByRole("link", { name: "L-SHADE", exact: true })).toBeVisible();
  await page.goto(host.at("#/manual/teaching/offline"));
  await expect(page.getByRole("heading", { name: "Offline" })).toBeInViewport();
  await page.goto(host.at("#/solve"));
  await watch.button("Solve").click();
  await expect(page.getByTestId("stop")).toHaveAttribute("data-value", "converged");

  await page.goto(host.at(link("algorithm=de&problem=cec2014:8&dim=10&evals=600&seed=1")));
  await expect(page.getByRole("alert")).toContainText(/2014-f8-d10.*this device has no copy/);
  host.isUp = true;
  host.changed.set("cec/2014-f8-d10.bin", "of another release");
  await watch.button("Retry").click();
  await expect(page.getByRole("alert")).toContainText("from another release");
  host.changed.clear();
  await watch.button("Retry").click();
  await watch.drawn();
});

test("CEC data is said to be kept only if it is, and is then remembered", async ({ page, context, host }) => {
  const [state, alert] = [page.getByTestId("offline"), page.getByRole("alert")];
  const keep = page.getByRole("button", { name: /^Keep all CEC data/ });
  const stored = () =>
    page.evaluate(async () => {
      const requests = await (await caches.open((await caches.keys())[0])).keys();
      return requests.filter(({ url }) => url.includes("/cec/")).length;
    });
  // A release with only one suite's data for one dimension is quicker to keep.
  const worker = readFileSync("dist/service-worker.js", "utf8");
  host.changed.set("service-worker.js", worker.replace(/"cec\/(?!2017-f\d+-d50\.)[^"]*":"[^"]*",?/g, ""));
  await page.goto(host.at("#/lessons"));
  await becomes(page, "ready");
  const [browser, { origin }] = [await context.newCDPSession(page), new URL(page.url())];
  const { usage } = await browser.send("Storage.getUsageAndQuota", { origin });
  await browser.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: usage + 100_000 });
  await keep.click();
  await expect(alert).toContainText("would not store the rest");
  await expect(alert).toContainText(`Only ${await stored()} of the 30 files`);

  await browser.send("Storage.overrideQuotaForOrigin", { origin });
  host.isUp = false;
  await keep.click();
  await expect(alert).toContainText("There is no connection");
  host.isUp = true;
  await keep.click();
  await expect(state).toContainText("All CEC data is kept");
  await expect(alert).toBeHidden();
  expect(await stored()).toBe(30);

  host.isUp = false;
  await page.reload();
  await expect(state).toContainText("All CEC data is kept");
  await page.goto(host.at(link("algorithm=de&problem=cec2017:20&dim=50&evals=600&seed=1")));
  await new WatchPage(page).drawn();
  await page.evaluate(async () => {
    const cache = await caches.open((await caches.keys())[0]);
    await cache.delete("cec/2017-f8-d50.bin", { ignoreSearch: true });
  });
  await page.reload();
  await expect(keep).toBeVisible();
});

test("a new release is taken only whole, and never while an experiment runs", async ({ page, context, host }) => {
  await page.goto(host.at("#/lab?algorithm=de&problem=sphere&dim=2&runs=3&evals=1e12&seed=1"));
  await becomes(page, "ready");
  host.release(false);
  expect(await update(page)).toBe("redundant");

  const progress = page.getByTestId("progress");
  await page.getByRole("button", { name: "Start" }).click();
  host.release(true);
  expect(await update(page)).toBe("installed");
  await becomes(page, "outdated");
  const second = await context.newPage();
  await second.goto(host.at("#/lessons"));
  await becomes(second, "outdated");
  expect([await isNew(page), await isNew(second)]).toEqual([false, false]);
  await expect(progress).toHaveAttribute("data-state", "running");

  await second.close();
  host.isUp = false;
  await page.reload();
  await expect(page.locator("meta[name=next]")).toHaveCount(1);
  await becomes(page, "ready");
});

test("a catalogue is kept once its language is used, and a new release brings its own", async ({ page, host }) => {
  const [path, play] = ["languages/zh-CN.json", (name: string) => page.getByRole("button", { name, exact: true })];
  await page.goto(host.at("#/watch"));
  await becomes(page, "ready");
  const isKept = () =>
    page.evaluate(async () => Boolean(await caches.match("languages/zh-CN.json", { ignoreSearch: true })));
  expect(await isKept()).toBe(false);
  await page.evaluate(() => localStorage.setItem("evoscope-language", "zh-CN"));
  await page.reload();
  await expect(play("播放")).toBeVisible();

  const [old, worker] = [path, "service-worker.js"].map((name) => readFileSync(`dist/${name}`, "utf8"));
  const next = old.replace('"播放"', '"放映"');
  host.changed.set(path, next).set("service-worker.js", worker.replace(hashOf(old), hashOf(next)));
  expect(await update(page)).toBe("installed");
  host.isUp = false;
  await page.reload();
  await expect(play("放映")).toBeVisible();
});

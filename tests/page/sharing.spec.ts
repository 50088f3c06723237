// Embedding, saved pictures and videos, and the content security policy.

import { readFileSync } from "node:fs";
import { expect, type Page, test } from "@playwright/test";
import { seriousFindings } from "./access.ts";
import { WatchPage } from "./watch-page.ts";

async function saved(page: Page, act: Promise<void>) {
  const [file] = await Promise.all([page.waitForEvent("download"), act]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

test("an embedded run shows only the chosen parts, and leaves its host's history alone", async ({
  page,
  context,
  baseURL,
}) => {
  const watch = await WatchPage.paused(page, "algorithm=de&problem=formula:(x%3C1)+y^2&dim=2&evals=500&seed=1");
  await watch.button("Share").click();
  await page.getByRole("checkbox", { name: "Charts" }).check();
  expect(await seriousFindings(page)).toEqual([]);
  const html = (await page.getByTestId("embed").textContent())!;

  const notes = await context.newPage();
  await notes.goto(`${baseURL}notices.txt`);
  await notes.setContent(html);
  const frame = notes.frameLocator("iframe");
  await expect(frame.locator(".landscape")).toHaveAttribute("data-drawn", /hide=header,problem,phases&/);
  await expect(frame.locator("h2.eyebrow")).toHaveText(["Algorithm", "Convergence", "Diversity", "Improvements"]);
  await expect(frame.getByRole("navigation")).toBeHidden();
  const steps = await notes.evaluate(() => history.length);
  await frame.getByRole("slider", { name: "F", exact: true }).fill("0.9");
  await expect(frame.getByRole("link", { name: "Open in Evoscope" })).toHaveAttribute("href", /F=0.9(?!.*hide)/);
  expect(await notes.evaluate(() => history.length)).toBe(steps);
});

test("a moment is saved as PNG and as SVG, and a run as a video", async ({ page, context }) => {
  const watch = await WatchPage.paused(
    page,
    "algorithm=de,N=12&algorithm=umdac,N=20&problem=formula:(x%3C1)+y^2&dim=2&evals=60&seed=1",
  );
  await watch.seek(24);
  await watch.button("Share").click();
  const png = await saved(page, watch.button("Download PNG").click());
  expect([png.name, png.bytes.readUInt32BE(16), png.bytes.readUInt32BE(20)]).toEqual([
    "de-umdac-formula.png",
    2568,
    1048,
  ]);
  expect(png.bytes.length).toBeGreaterThan(50_000);

  const svg = await saved(page, watch.button("Download SVG").click());
  const viewer = await context.newPage();
  await viewer.goto(`data:image/svg+xml;base64,${svg.bytes.toString("base64")}`);
  await expect(viewer.locator("parsererror")).toHaveCount(0);
  await expect(viewer.locator("text").first()).toHaveText("(x<1)+y^2");
  // One disc for each member of both racers and one in the key, and the chart's curves.
  expect(await viewer.locator('path[fill="#1a2330"]').count()).toBe(12 + 20 + 1);
  expect(await viewer.locator("text").allTextContents()).toEqual(expect.arrayContaining(["member", "best so far"]));
  expect(await viewer.locator("svg svg polygon, svg svg polyline").count()).toBeGreaterThan(3);

  await page.bringToFront();
  const video = await saved(page, watch.button("Record a video").click());
  expect(video.name).toMatch(/^de-umdac-formula\.(mp4|webm)$/);
  await watch.reaches(60);
  await viewer.goto("about:blank");
  const size = await viewer.evaluate(
    async (bytes) => {
      const player = Object.assign(document.createElement("video"), {
        src: URL.createObjectURL(new Blob([Uint8Array.from(bytes)])),
      });
      await new Promise((resolve, reject) => Object.assign(player, { onloadeddata: resolve, onerror: reject }));
      return [player.videoWidth, player.videoHeight];
    },
    [...video.bytes],
  );
  expect(size).toEqual([1926, 786]);
  expect(watch.errors).toEqual([]);
});

test("no view breaks the content security policy, and an injected script does", async ({ page }) => {
  const watch = new WatchPage(page);
  await page.goto("#/map?algorithm=de&cells=2&runs=1&problem=sphere&dim=2&evals=99&seed=1");
  await watch.button("Share").click();
  expect((await saved(page, watch.button("Download PNG").click())).name).toBe("map.png");
  await page.goto("#/papers?paper=eode");
  await page.locator(".drawing svg").first().waitFor();
  await page.goto("#/solve");
  await watch.button("Solve").click();
  await page.getByTestId("best").waitFor();
  expect(watch.errors).toEqual([]);
  await page.evaluate(() =>
    document.body.append(Object.assign(document.createElement("script"), { text: "self.ran = 1" })),
  );
  expect(await page.evaluate(() => "ran" in self)).toBe(false);
});

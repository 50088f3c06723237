// What the page's benchmarks share.

import { execFileSync } from "node:child_process";
import type { Browser, Page } from "@playwright/test";

export function report(what: string, figure: string): void {
  console.log(`| ${what} | ${figure} |`);
}

export async function rendererMegabytes(browser: Browser, page: Page): Promise<number> {
  await page.requestGC();
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const ids = processInfo.filter(({ type }) => type === "renderer").map(({ id }) => id);
  const kilobytes = execFileSync("ps", ["-o", "rss=", "-p", ids.join()], { encoding: "utf8" });
  return Math.max(...kilobytes.trim().split(/\s+/).map(Number)) / 1024;
}

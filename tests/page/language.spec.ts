import { readFileSync } from "node:fs";
import { expect, type Page, test } from "@playwright/test";
import { link, saved } from "./watch-page.ts";

const CHINESE: Record<string, string> = JSON.parse(readFileSync("www/languages/zh-CN.json", "utf8"));
const RACE = link("algorithm=de,N=5&problem=rastrigin,shift=1&dim=2&evals=1500&seed=1");
const LAB = "#/lab?algorithm=de&algorithm=random&problem=sphere,ackley&dim=2&runs=3&evals=200&seed=1";

const wordsOf = (text: string) => text.match(/[A-Z]?[a-z]{3,}/g) ?? [];
/** The Latin words that the Chinese itself uses, and the names that links and files hold. */
const NAMES = new Set([
  ...Object.values(CHINESE).flatMap((text) => wordsOf(text.replace(/\{\w+\}|<\/?\w+>/g, ""))),
  ...wordsOf(
    "bin exp clip redraw midpoint current auto ackley sphere random big shift jis euc Nelder Mead Markdown Shell Rust",
  ),
]);

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).first();
const press = (page: Page, key: string) => button(page, CHINESE[key] ?? key).click();

/** What a reader or a screen reader gets, and what canvases have drawn, but not code or its words, formulas or citations. */
async function expectNoEnglish(page: Page) {
  const texts = await page.evaluate(() => {
    const own = [...document.querySelectorAll("title, body *")].filter(
      (element) =>
        !element.closest(
          "pre, code, kbd, math, noscript, .formula-input, .notation dt, .readings li:first-child, .cm-editor, .editor .parameters, [lang=en]",
        ),
    );
    return own
      .flatMap((element) => [
        ...[...element.childNodes].map((node) => node.nodeType === Node.TEXT_NODE && node.textContent),
        ...["aria-label", "aria-valuetext", "title", "placeholder", "label"].map((name) => element.getAttribute(name)),
      ])
      .concat([...(Reflect.get(window, "drawn") as Set<string>)]);
  });
  const english = texts.filter((text) => text && wordsOf(text).some((word) => !NAMES.has(word)));
  expect.soft([...new Set(english)], page.url()).toEqual([]);
}

test.use({ contextOptions: { reducedMotion: "reduce" } });

test("the language is chosen in the masthead, remembered, or given in the address", async ({ page }) => {
  const fetched: string[] = [];
  page.on("request", (request) => request.url().includes("/languages/") && fetched.push(request.url()));
  const speaks = (tag: string) => expect(page.locator("html")).toHaveAttribute("lang", tag);
  await page.goto(RACE);
  await button(page, "Language of the page").click();
  await expect(page.getByText("An AI model made the translation")).toBeVisible();
  const address = page.url();
  expect(fetched).toEqual([]);

  await button(page, "简体中文").click();
  await expect(button(page, "播放")).toBeVisible();
  await speaks("zh-CN");
  expect(page.url()).toBe(address);

  await page.goto(`?lang=en${RACE}`);
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await button(page, "Copy link").click();
  await speaks("en");
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(address);
  await page.goto(address);
  await speaks("zh-CN");
});

test("what is stored or exported is the same in either language", async ({ page }) => {
  const files = async (tag: string, say: (key: string) => string) => {
    await page.goto(`?lang=${tag}${LAB}`);
    if (tag !== "en") await button(page, say("Start")).click();
    await expect(page.getByTestId("progress")).toHaveAttribute("data-done", "12");
    const texts = [];
    for (const name of [say("Runs, CSV"), say("Statistics, CSV"), "LaTeX", say("Save the experiment")]) {
      texts.push((await saved(page, button(page, name).click())).bytes.toString());
    }
    await page.goto(`?lang=${tag}#/solve?minimize=x^2&var=x=-1..2&seed=1`);
    if (tag !== "en") await button(page, say("Solve")).click();
    await expect(page.getByTestId("stop")).toContainText(tag === "en" ? "independent restarts" : "独立重启");
    await expect(page.getByTestId("save-status")).toHaveAttribute("data-value", "saved");
    const json = await saved(page, button(page, say("Download {label}").replace("{label}", "JSON")).click());
    return [...texts, json.bytes.toString()];
  };
  const made = await files("zh", (key) => CHINESE[key]);
  expect(made.join()).not.toMatch(/\p{Script=Han}/u);
  expect(await files("en", (key) => key)).toEqual(made);
});

test.describe("in a Chinese browser", () => {
  test.use({ locale: "zh-CN" });

  test("what the catalogue lacks is in English, and so is everything if it cannot be fetched", async ({ page }) => {
    await page.route("**/languages/*", (route) => route.fulfill({ json: { Play: "播放" } }), { times: 1 });
    await page.goto(RACE);
    await expect(button(page, "播放")).toBeVisible();
    await expect(button(page, "Step")).toBeVisible();
    await page.route("**/languages/*", (route) => route.abort());
    await page.reload();
    await expect(button(page, "Play")).toBeVisible();
    await expect(page.locator("html")).toHaveAttribute("lang", "en");
  });

  test("no view has English left in it", async ({ page }) => {
    await page.addInitScript(() => {
      const [drawn, { fillText }] = [new Set(), CanvasRenderingContext2D.prototype];
      Object.assign(window, { drawn });
      CanvasRenderingContext2D.prototype.fillText = function (...given) {
        drawn.add(given[0]);
        fillText.apply(this, given);
      };
    });
    const check = async (testId: string) => {
      await expect(page.getByTestId(testId).first()).toBeVisible();
      await expectNoEnglish(page);
    };

    await page.goto(RACE);
    await button(page, "选一个个体").click();
    await expect(async () => {
      await press(page, "Step#button");
      await expect(page.getByTestId("derivation")).toBeVisible({ timeout: 300 });
    }).toPass({ intervals: [0] });
    await check("derivation");
    await press(page, "Finish");
    await check("stall");
    await press(page, "Share");
    await check("embed");
    await page.keyboard.press("Escape");
    await page.getByRole("link", { name: CHINESE.Present }).click();
    await expect(button(page, CHINESE["Stop presenting"])).toBeAttached();
    await expectNoEnglish(page);

    await page.goto("#/editor");
    await expect(page.getByTestId("code-status")).toHaveAttribute("data-value", "running");
    await expectNoEnglish(page);

    await page.goto("#/manual");
    await expect(page.getByText(CHINESE["The manual is in English only."], { exact: true })).toBeVisible();
    await expectNoEnglish(page);

    await page.goto("#/lessons");
    await page.getByText(CHINESE["What F does"]).waitFor();
    await expectNoEnglish(page);
    await page.getByText(CHINESE["What F does"]).click();
    await page.locator(".guesses button").first().click();
    await check("best");

    await page.goto("#/map?algorithm=de&x=F=0.1..2&y=Cr=0.05..1&cells=2&runs=1&problem=sphere&dim=2&evals=100&seed=1");
    await expect(page.getByTestId("progress")).toHaveAttribute("data-done", "4");
    await check("cell");

    await page.goto(LAB);
    await press(page, "Start");
    await expect(page.getByTestId("progress")).toHaveAttribute("data-done", "12");
    await expect(page.locator(".drawing")).toHaveCount(4);
    await check("progress");

    await page.goto("#/papers?paper=rtde");
    await check("summary");

    await page.goto("#/solve/problem");
    await press(page, "Solve");
    await expect(page.getByTestId("stop")).toHaveAttribute("data-value", "converged");
    await check("landscape");

    await page.goto("#/fit");
    await page.getByLabel(CHINESE["Paste your table"]).fill("x,y\n1,2.1\n2,3.9\n3,?\n4,8.2\n5,9.8");
    await page.keyboard.press("Tab");
    await page.getByRole("textbox", { name: CHINESE.Model }).fill("y = a*x^b");
    await page.getByLabel(CHINESE["Leave out rows with bad cells"]).check();
    await press(page, "Fit");
    await expect(page.getByTestId("stop")).toHaveAttribute("data-value", "converged");
    await press(page, "Recent");
    await check("value-a");
  });
});

import { expect, type Page, test } from "@playwright/test";
import { seriousFindings } from "./access.ts";
import { WatchPage } from "./watch-page.ts";

const PLAIN = "algorithm=de&problem=sphere&dim=2&evals=400&seed=1";
const menu = (page: Page) => page.getByRole("combobox", { name: "Algorithm", exact: true });
const picker = (page: Page) => page.getByRole("dialog", { name: "Choose an algorithm" });

test("the picker lists every algorithm with its idea, narrows as one types, and works by keys", async ({ page }) => {
  const watch = await WatchPage.paused(page, PLAIN);
  const [options, active] = [picker(page).getByRole("option"), picker(page).getByRole("option", { selected: true })];
  // A key that comes before the picker's code does changes nothing.
  await page.route(/AlgorithmPicker.*js$/, (route) => page.keyboard.press("ArrowDown").then(() => route.continue()));
  await menu(page).click();
  await expect(options).toHaveCount(await menu(page).locator("option").count());
  await expect(picker(page).getByRole("group", { name: "The four papers" })).toContainText(/EODE.*mirror images/);
  await expect(active.locator("b")).toHaveText("DE");
  await expect(picker(page).getByRole("link", { name: "Write your own" })).toHaveAttribute("href", "#/editor");
  expect(await seriousFindings(page)).toEqual([]);
  await page.keyboard.type("qqq");
  await expect(picker(page).getByRole("status")).toHaveText("No algorithm matches that.");
  await page.keyboard.press("Enter");
  await page.keyboard.press("Escape");
  await expect(menu(page)).toBeFocused();
  await expect(menu(page)).toHaveValue("de");

  // Typing on the closed menu opens it. EODE is listed first, but ODE is the better match.
  await page.keyboard.type("ode");
  await expect(active.locator("b")).toHaveText("ODE");
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(/algorithm=ode&/);
  await page.keyboard.type("mirror");
  await expect(options.locator("b").first()).toHaveText("EODE");
  const second = await options.nth(1).locator("b").innerText();
  await page.keyboard.press("ArrowDown");
  await expect(active.locator("b")).toHaveText(second);
  expect(watch.errors).toEqual([]);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true });

  test("a tap opens the picker in the map, Lab and Solve", async ({ page }) => {
    for (const view of ["map", "lab", "solve"]) {
      await page.goto(view === "lab" ? "#/lab/experiment" : `#/${view}`);
      if (view === "solve") await page.getByText("auto, seed 1").tap();
      await page
        .locator(`.${view === "map" ? "axes" : view} .algorithm-select`)
        .first()
        .tap();
      await expect(picker(page).getByRole("link", { name: "Write your own" })).toBeInViewport({ ratio: 1 });
      // It has too few parameters to be mapped.
      await expect(picker(page).getByRole("option", { name: /^Random/ })).toHaveCount(view === "map" ? 0 : 1);
      await picker(page).getByRole("option", { name: /^jDE/ }).tap();
      await expect(page).toHaveURL(new RegExp(`#/${view}.*algorithm=jde`));
    }

    // A plan cannot be changed while it runs.
    await page.goto("#/lab/experiment");
    await page.getByRole("button", { name: "Start", exact: true }).tap();
    await expect(menu(page).first()).toBeDisabled();
    await page.locator(".algorithm-select").first().dispatchEvent("click");
    for (const name of ["Pause", "Cancel"]) await page.getByRole("button", { name, exact: true }).tap();
    await expect(menu(page).first()).toBeEnabled();
    await expect(picker(page)).toBeHidden();
  });
});

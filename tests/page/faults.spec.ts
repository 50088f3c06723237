// The inputs on which release 1 gave wrong answers. The command line's tests hold its answers to the right
// values, and here the page must give the same bits, or the same refusal.

import { readdirSync, readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { expect, type Page, test } from "@playwright/test";
import { evoscope, LabPage } from "./lab-page.ts";
import { box, button, downloaded } from "./solve-page.ts";
import { commandLine } from "./watch-page.ts";

const FOLDER = "tests/faults";
const read = (name: string) => JSON.parse(readFileSync(`${FOLDER}/${name}`, "utf8"));
const cases: { name: string; args: string[] }[] = read("cases.json");
const outcomes = read("outcomes.json");
const casesOf = (command: string) => cases.filter(({ args }) => args[0] === command);

const question = (page: Page) => page.getByRole("group", { name: "A question about the file" });

/** Runs the search, and compares its whole report with the command line's. */
async function agrees(page: Page, verb: "Fit" | "Solve", ...args: string[]) {
  await button(page, verb).click();
  await expect(page.getByTestId("stop")).toHaveAttribute("data-value", /^(?!running)/, { timeout: 60_000 });
  expect(JSON.parse(await downloaded(page, "Download JSON"))).toEqual(commandLine(...args));
}

test("each fit is the command line's, after the same refusals and questions", async ({ page }) => {
  test.slow();
  for (const { name, args } of casesOf("fit")) {
    await test.step(name, async () => {
      const { refused = [], says = [], asks, rewritten } = outcomes[name] ?? {};
      const [file, model] = [`${FOLDER}/${args[1]}`, args[3]];
      await page.goto(`#/solve?model=${encodeURIComponent(model)}&seed=1`);
      await expect(box(page, "Model")).toHaveValue(model);
      await page.locator("input[type=file]").first().setInputFiles(file);
      await expect(page.locator(".file")).toContainText(new RegExp(`${args[1]}[\\d,]+ rows`));
      // Only a search can show that data are too far from 0.
      if (name.endsWith("-offset") && refused.length > 0) await button(page, "Fit").click();
      for (const text of [...refused, ...says]) await expect(page.locator("main")).toContainText(text);
      if (asks) await question(page).locator(`button[value="${asks[1]}"]`).click();
      else if (rewritten) await box(page, "Model").fill(rewritten);
      else if (refused.length > 0) return expect(page.getByTestId("stop")).toHaveCount(0);
      await expect(question(page)).toHaveCount(0);
      const answer = asks ? [`--${asks[0]}`, asks[1]] : [];
      await agrees(page, "Fit", "fit", file, "--model", rewritten ?? model, "--seed", "1", ...answer);
    });
  }
});

test("each problem's solution is the command line's", async ({ page }) => {
  const list = { type: "string", multiple: true } as const;
  const options = { var: list, int: list, "subject-to": list, seed: list, maximize: { type: "boolean" } } as const;
  for (const { name, args } of casesOf("solve")) {
    await test.step(name, async () => {
      const { positionals, tokens, values } = parseArgs({ args, options, allowPositionals: true, tokens: true });
      const flags = tokens.flatMap((flag) => (flag.kind === "option" && flag.value ? [[flag.name, flag.value]] : []));
      const pairs = [[values.maximize ? "maximize" : "minimize", positionals[1]], ...flags];
      const link = `#/solve?${pairs.map(([key, value]) => `${key}=${encodeURIComponent(value)}`).join("&")}`;
      await page.goto(link);
      await expect(box(page, "Formula")).toHaveValue(positionals[1]);
      await agrees(page, "Solve", "solve", "--link", link);
    });
  }
});

test("each import gives the command line's runs", async ({ page }) => {
  const lab = await LabPage.open(page, "algorithm=de&problem=sphere&dim=2");
  await page.getByLabel("Open a saved experiment").setInputFiles(`${FOLDER}/experiment/experiment.runs.txt`);
  await expect(lab.progress).toContainText("6 of 6 runs");
  for (const { args } of casesOf("report")) {
    const folder = `${FOLDER}/${args[3]}`;
    await page
      .getByLabel("Import CEC result files")
      .setInputFiles(readdirSync(folder).map((name) => `${folder}/${name}`));
    await expect(page.getByRole("columnheader", { name: "MINE" }).first()).toBeVisible();
    const expected = evoscope("report", `${FOLDER}/experiment`, "--import", folder, "--format", "runs");
    expect(evoscope("report", await lab.download("Save the experiment"), "--format", "runs")).toBe(expected);
    await lab.button("Remove the imports").click();
    await expect(page.getByRole("columnheader", { name: "MINE" })).toHaveCount(0);
  }

  const unclear = { name: "MINE_5_10.txt", mimeType: "text/plain", buffer: Buffer.from("1,250\t1,750\n".repeat(14)) };
  await page.getByLabel("Import CEC result files").setInputFiles(unclear);
  await expect(question(page)).toContainText('MINE_5_10.txt: row 1, column x: "1,250"');
  await question(page).getByRole("button", { name: "1.25: the comma marks decimals" }).click();
  await expect(page.getByRole("row", { name: /cec2017:5/ }).first()).toContainText("1.500");
});

test("a model's names choose the table, and an answer is kept and can be changed", async ({ page }) => {
  await page.goto("#/solve?model=v = a*t");
  const text = "x,y\n1,2\n2,4\n3,6\n4,8\n\nt,v\ns,mV\n1,3\n2,6\n\nt,v\ns,mV\n1,5\n2,10\n3,15";
  await page
    .locator("input[type=file]")
    .first()
    .setInputFiles({ name: "three.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
  await expect(button(page, "Fit")).toBeDisabled();
  await question(page)
    .getByRole("button", { name: /^Rows 9–10/ })
    .click();
  await page.reload();
  await expect(page.getByText("2 rows", { exact: true })).toBeVisible();
  await expect(page.getByRole("columnheader", { name: /^v\s?mV$/ })).toBeVisible();
  await page.getByText("How it was read").click();
  await page.getByRole("combobox", { name: "Table" }).selectOption("");
  await box(page, "Model").fill("y = a*x");
  await expect(page.getByText("4 rows", { exact: true })).toBeVisible();
  await expect(question(page)).toHaveCount(0);
});

import { expect, test } from "@playwright/test";
import { seriousFindings } from "./access.ts";
import { evoscope, LabPage, onCommandLine } from "./lab-page.ts";

const CONDITIONS = "problem=sphere,rastrigin&dim=2&runs=6&evals=300&seed=1";

test("a report's options are in the link, and give the command line's tables", async ({ page, context }) => {
  const plan = `algorithm=de&algorithm=de,CR=0&algorithm=random&${CONDITIONS}`;
  const lab = await LabPage.open(page, plan);
  await lab.finish();
  await lab.button("Options of the report").click();
  await lab.type("Name of DE", "Ours & co");
  await page.getByLabel("Place of DE, CR=0").selectOption("ablation");
  await page.getByLabel("A + marks a win of").selectOption("proposed");
  await lab.type("Significance level", "0.1");
  await page.getByLabel("Correction").selectOption("fdr");
  await expect(page.getByRole("columnheader")).toHaveText(["Problem", "D", "Ours & co", "Random search"]);
  await expect(lab.progress).toContainText("Finished in");
  expect(await seriousFindings(page)).toEqual([]);

  const other = new LabPage(await context.newPage());
  await other.page.goto(page.url());
  await page.reload();
  const flags = ["--rename=de=Ours & co", "--ablation=de,CR=0", "--proposed=de", "--alpha=0.1", "--correction=fdr"];
  const expected = evoscope("report", onCommandLine(plan), "--format=markdown", ...flags);
  for (const tab of [lab, other]) expect(await tab.text("Markdown")).toBe(expected);
  await other.page.close();

  await lab.button("Options of the report").click();
  await page.getByRole("switch", { name: "Run times" }).click();
  await expect(page.getByText('The times were taken on "WebAssembly in a browser".')).toBeVisible();
  await expect(page.getByText("No time is known")).toHaveCount(0);
  await lab.type("Significance level", "5");
  await expect(page.getByText(/ignored: alpha=5 is not allowed/)).toBeVisible();
  await lab.button("Reset the options").click();
  await expect(page).toHaveURL(/seed=1$/);
  expect(lab.errors).toEqual([]);
});

test("a sweep is drawn, and a table of runs joins only the budget that it had", async ({ page }) => {
  const lab = await LabPage.open(page, `algorithm=de&${CONDITIONS}`);
  await lab.button("Settings of DE").click();
  await page.getByLabel("Sweep a parameter").selectOption("F");
  await lab.type("Range of F", "0.9..0.3");
  await expect(page.getByRole("alert")).toContainText("a rising range");
  await lab.type("Range of F", "0.3..0.9");
  await expect(lab.progress).toContainText("0 of 84 runs");
  await lab.finish();
  await expect(page.locator(".figure.sensitivity circle")).toHaveCount(14);

  const buffer = Buffer.from("problem,run,evaluations,error\nsphere,1,300,0.5\nsphere,2,120,0\n");
  await page.getByLabel("Import a table of runs").setInputFiles({ name: "Mine.csv", mimeType: "text/csv", buffer });
  await expect(page.getByRole("columnheader")).toHaveText(["Problem", "D", "DE, F=0.5", "Mine"]);
  await lab.type("How many", "200");
  await expect(page.getByRole("columnheader")).toHaveText(["Problem", "D", "DE, F=0.5"]);
  expect(lab.errors).toEqual([]);
});

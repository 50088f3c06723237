import { expect, test } from "@playwright/test";
import { seriousFindings } from "./access.ts";
import { LabPage } from "./lab-page.ts";
import { commandLine } from "./watch-page.ts";

const RECORDS = {
  eode: ["eode-table1", "eode-table2"],
  "eda-md": ["edamd-tables"],
  rtde: ["rtde-table1"],
  "de-eo": ["deeo"],
};

for (const [paper, folders] of Object.entries(RECORDS)) {
  test(`${paper} opens with the findings that the command line makes of the record`, async ({ page }) => {
    const { errors } = new LabPage(page);
    await page.setViewportSize({ width: 360, height: 800 });
    await page.goto(`#/papers?v=1&paper=${paper}`);
    const { summary, sections } = commandLine("report", ...folders.map((name) => `data/papers/recorded/${name}`)).paper;
    await expect(page.getByTestId("summary")).toHaveText(summary);
    await expect(page.getByRole("table")).toHaveCount(
      sections.flatMap(({ tables }: { tables: unknown[] }) => tables).length,
    );
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
    await page.getByRole("link", { name: "Watch it work" }).click();
    await expect(page.getByTestId("best").first()).toBeVisible();
    await expect(page.getByRole("alert")).toHaveCount(0);
    expect(errors).toEqual([]);
  });
}

/** As docs/formats.md defines it. */
function checksum(text: string): string {
  const times = (a: bigint, b: bigint) => BigInt.asUintN(64, a * b);
  let hash = Buffer.from(text).reduce((hash, byte) => times(hash ^ BigInt(byte), 0x100000001b3n), 0xcbf29ce484222325n);
  hash = times(hash ^ (hash >> 30n), 0xbf58476d1ce4e5b9n);
  hash = times(hash ^ (hash >> 27n), 0x94d049bb133111ebn);
  return ((hash ^ (hash >> 31n)) >> 32n).toString(16).padStart(8, "0");
}

/** The first cell of RTDE's table is its quickest, since the sphere is solved early. */
test("Verify finds the record's bits again, and notices a run that is not the record's", async ({ page }) => {
  await page.goto("#/papers?v=1&paper=rtde");
  const verify = async () => {
    await page.getByRole("table").first().getByRole("button").first().click();
    await page.getByRole("button", { name: "Verify" }).click();
  };
  await verify();
  await expect(page.getByTestId("grounds")).toContainText("Agrees. The paper has = and we have =.");
  await expect(page.getByRole("dialog").getByRole("status")).toContainText("match the record, bit for bit", {
    timeout: 80_000,
  });
  expect(await seriousFindings(page)).toEqual([]);

  await page.route("**/rtde-table1.runs*", async (route) => {
    const lines = (await (await route.fetch()).text()).split("\n");
    const place = lines.findIndex((line) => line.startsWith("run\tde,N=100,strategy=rand/1\tcec2005:1\t"));
    const fields = lines[place].split("\t").slice(0, -1);
    const body = fields.with(6, String(Number(fields[6]) + 1e-13)).join("\t");
    await route.fulfill({ body: lines.with(place, `${body}\t${checksum(body)}`).join("\n") });
  });
  await page.reload();
  await verify();
  await expect(page.getByRole("dialog").getByRole("status")).toContainText("differ from the record");
});

test("Rerun takes a fresh seed, and its tables fill as the runs end", async ({ page }) => {
  const lab = new LabPage(page);
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto("#/papers");
  await page.getByRole("link", { name: /^Opposition-based/ }).click();
  await expect(page.locator(".drawing svg")).toHaveCount(4);
  expect(await seriousFindings(page)).toEqual([]);
  await lab.button("Rerun with a fresh seed").click();
  expect(page.url()).toMatch(/runs=4&seed=\d{3,}$/);
  await expect(lab.progress).toContainText("of 120 runs");
  const ours = page.getByRole("table").first().getByRole("button").first();
  await expect(ours).toContainText(/\d/, { timeout: 60_000 });
  await lab.button("Cancel").click();
  await page.getByRole("link", { name: "Back to our record" }).click();
  await expect(page.getByRole("heading", { name: "What we found" })).toBeVisible();
  expect(lab.errors).toEqual([]);
});

// "Copy as code": each snippet is taken from the page, run, and compared with the page's numbers.

import { readFileSync } from "node:fs";
import { expect, type Page } from "@playwright/test";
import { WatchPage } from "../page/watch-page.ts";
import { type Project, test } from "./installed.ts";

async function snippets(page: Page) {
  await page.getByRole("button", { name: "Share" }).click();
  const take = async (name: string) => {
    await page.getByRole("button", { name, exact: true }).click();
    return (await page.getByTestId("code").textContent())!;
  };
  return { shell: await take("Shell"), javascript: await take("JavaScript"), rust: await take("Rust") };
}

/** The numbers that follow `label` in a text, or else those that end its lines. */
function numbers(text: string, label?: string): number[] {
  const pattern = label ? new RegExp(`^${label} +(\\S+)$`, "gm") : /(\S+)\n(?![ }])/g;
  return [...text.matchAll(pattern)].map(([, number]) => Number(number));
}

async function expectAll(page: Page, project: Project, label: string, expected: number[]) {
  const { shell, javascript, rust } = await snippets(page);
  expect(numbers(project.shell(shell), label)).toEqual(expected);
  expect(numbers(project.node(javascript)).slice(-expected.length)).toEqual(expected);
  expect(numbers(project.rust(rust))).toEqual(expected);
}

const shown = async (page: Page, id: string) => Number(await page.getByTestId(id).getAttribute("data-value"));
const settled = (page: Page) => expect(page.getByTestId("stop")).toHaveAttribute("data-value", /converged|budget/);

test("a race on a typed formula, with a target and the largest seed", async ({ page, project }) => {
  const problem = encodeURIComponent("formula:a = abs(x − 1)² * π; max(a, (y<0)*9) + y^2,minimum=0");
  const algorithms = "algorithm=de,strategy=current-to-best/1&algorithm=eda-md,N=12";
  const watch = await WatchPage.paused(
    page,
    `${algorithms}&problem=${problem}&dim=2&target=1e-7&evals=5000&seed=18446744073709551615`,
  );
  await watch.button("Finish").click();
  await expect(page.getByText("target reached")).toHaveCount(2);
  await expectAll(page, project, "best", await watch.values("best"));
});

const AWKWARD = 'it\'s "$(touch pwned)" `touch pwned` \\ ${x} </script> !! é';

for (const [how, formula, variables] of [
  ["flags", `r = x^2 + n # ${AWKWARD}\nr - 3x*n`, "var=x=-5..5&int=n=-3..3"],
  ["its link", `-x^2*n + sin(x) # ${AWKWARD}\t`, "int=n=-3..3&var=x=-5..5"],
]) {
  test(`a problem with awkward text, given to the shell by ${how}`, async ({ page, project }) => {
    await page.goto(
      `#/solve?v=1&minimize=${encodeURIComponent(formula)}&${variables}&subject-to=-x%3C=0.7n&evals=9000&seed=4`,
    );
    await page.getByRole("button", { name: "Solve", exact: true }).click();
    await settled(page);
    await expectAll(page, project, "best", [await shown(page, "best")]);
    expect(project.shell("ls")).not.toContain("pwned");
  });
}

test("a fit, with its table as the page read it", async ({ page, project }) => {
  const data = encodeURIComponent("My run\nt (s);höhe;s\n1;2,7;1\n2;7,1;2\n3;20,4;1\n4;53,9;3\n5;n/a;1");
  await page.goto(`#/solve?v=1&model=höhe=a*exp(k*t)&param=k=-1..&sigma=s&skip-bad-rows=1&data=${data}&seed=2`);
  await page.getByRole("button", { name: "Fit", exact: true }).click();
  await settled(page);
  await page.getByRole("button", { name: "Share" }).click();
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByLabel("Download data.csv").click()]);
  project.write("data.csv", readFileSync(await file.path(), "utf8"));
  await page.keyboard.press("Escape");
  await expectAll(page, project, "weighted rss", [await shown(page, "rss")]);
});

for (const [view, link, count] of [
  [
    "an experiment",
    "#/lab?algorithm=de,F=0.7&algorithm=jso&problem=cec2017:4&problem=formula:(x[1]<0)%2Bx[2]^2&dim=10&runs=2&evals=400&seed=9",
    8,
  ],
  ["a map", "#/map?algorithm=de,N=9,F=1&x=F=0.2..1&y=strategy&cells=2&runs=2&problem=levy&dim=3&evals=200&seed=9", 24],
] as const) {
  test(view, async ({ page, project }) => {
    await page.goto(link);
    await expect(page.getByTestId("progress")).toBeVisible();
    const { shell, javascript, rust } = await snippets(page);
    const rows = project.shell(
      link.includes("lab") ? `(${shell}) >/dev/null; evoscope report results --format runs` : shell,
    );
    const sorted = (values: number[]) => values.toSorted((a, b) => a - b);
    const expected = sorted([...rows.matchAll(/([^,]+),[^,]+,\d+ evaluations,/gm)].map(([, best]) => Number(best)));
    expect(new Set(expected).size).toBeGreaterThan(count / 2);
    expect(expected).toHaveLength(count);
    expect(sorted(numbers(project.node(javascript)))).toEqual(expected);
    expect(sorted(numbers(project.rust(rust)))).toEqual(expected);
  });
}

test("the manual's Rust and JavaScript examples run", ({ project }) => {
  const text = ["README.md", "docs/library.md"].map((file) => readFileSync(file, "utf8")).join("");
  const examples = [...text.matchAll(/```(rust|js)\n(.*?)```/gs)];
  expect(examples).toHaveLength(4);
  for (const [, language, code] of examples) {
    const whole = `fn main() -> evoscope::Result<()> {\n${code}Ok(())\n}`;
    expect(language === "js" ? project.node(code) : project.rust(whole)).toMatch(/\[ ?(1|0\.9999)/);
  }
});

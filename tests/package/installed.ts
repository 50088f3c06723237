// The npm package as a user gets it: packed, then installed in an empty folder.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { test as base } from "@playwright/test";
import { binary } from "../page/watch-page.ts";

export class Project {
  readonly folder = mkdtempSync(join(tmpdir(), "evoscope-"));

  write(name: string, text: string) {
    writeFileSync(join(this.folder, name), text);
  }

  /** What a program prints, with the `evoscope` command on its path. */
  exec(program: string, ...args: string[]): string {
    const env = { ...process.env, FORCE_COLOR: "0", PATH: `${dirname(resolve(binary))}:${process.env.PATH}` };
    return execFileSync(program, args, { cwd: this.folder, env, encoding: "utf8", stdio: "pipe" });
  }

  node(code: string): string {
    this.write("main.mjs", code);
    return this.exec("node", "main.mjs");
  }

  shell(code: string): string {
    return this.exec("sh", "-ec", code);
  }

  /** Linked to the crate that the command line was built with. */
  rust(code: string): string {
    const built = dirname(resolve(binary));
    this.write("main.rs", code);
    const crate = ["--extern", `evoscope=${built}/libevoscope.rlib`, "-L", `${built}/deps`];
    this.exec("rustc", "--edition=2024", "--deny=warnings", ...crate, "main.rs");
    return this.exec("./main");
  }
}

type Package = typeof import("../../www/package/index.ts");

export const test = base.extend<object, { project: Project; evoscope: Package }>({
  project: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads what a fixture needs from this pattern.
    async ({}, use) => {
      const project = new Project();
      project.write("package.json", '{ "type": "module" }');
      const archive = project.exec("npm", "pack", "--silent", resolve("pkg")).trim();
      project.exec("npm", "install", "--offline", "--no-audit", `./${archive}`);
      await use(project);
      rmSync(project.folder, { recursive: true });
    },
    { scope: "worker" },
  ],
  evoscope: [
    async ({ project }, use) =>
      use(await import(pathToFileURL(`${project.folder}/node_modules/evoscope/index.js`).href)),
    { scope: "worker" },
  ],
});

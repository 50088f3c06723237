// What the page's build does besides bundling.

import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { type Plugin, transformWithOxc } from "vite";

/** What is served beside the page, and where it comes from. */
const COPIES = {
  cec: "data/cec",
  champions: "data/champions",
  languages: "www/languages",
  "notices.txt": "THIRD-PARTY-NOTICES.txt",
};
const WORKER = "www/offline/worker/service-worker.ts";

/** Each file's hash, by the path that the page asks for it at. */
function hashesOf(folder: string): [path: string, hash: string][] {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return files
    .map(({ parentPath, name }) => join(parentPath, name))
    .sort()
    .map((file) => [
      relative(folder, file).replaceAll(sep, "/").replace("index.html", ""),
      createHash("sha256").update(readFileSync(file)).digest("base64"),
    ]);
}

export function site(): Plugin {
  return {
    name: "site",
    configureServer(server) {
      server.middlewares.use((request, _response, next) => {
        for (const [to, from] of Object.entries(COPIES)) {
          if (request.url?.startsWith(`/${to}`)) request.url = request.url.replace(to, from);
        }
        next();
      });
    },
    // The development server injects styles and opens a socket, which the policy forbids. A sandboxed frame, which has
    // to say why it cannot run, gets its styles only if they are not asked for as cross-origin.
    transformIndexHtml: (html, { server }) =>
      server
        ? html.replace(/<meta\s+http-equiv=[^>]*>/, "")
        : html.replaceAll('"stylesheet" crossorigin', '"stylesheet"'),
    async writeBundle({ dir = "dist" }) {
      for (const [to, from] of Object.entries(COPIES)) cpSync(from, join(dir, to), { recursive: true });
      const hashes = hashesOf(dir);
      const page = Object.fromEntries(hashes.filter(([path]) => !/^(cec|champions|languages)\//.test(path)));
      const languages = Object.fromEntries(hashes.filter(([path]) => path.startsWith("languages/")));
      const [data, champions] = [/^cec\/.*\.bin$/, /^champions\/.*\.bin$/].map((pattern) =>
        Object.fromEntries(hashes.filter(([path]) => pattern.test(path))),
      );
      const { code } = await transformWithOxc(readFileSync(WORKER, "utf8"), WORKER);
      writeFileSync(
        join(dir, "service-worker.js"),
        `const RELEASE = ${JSON.stringify({ page, data, champions, languages })};\n${code}`,
      );
    },
  };
}

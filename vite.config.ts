import { cpSync } from "node:fs";
import { join } from "node:path";
import { defineConfig, type Plugin } from "vite";

/** Puts data/cec/ at cec/, beside the page. */
function cecData(): Plugin {
  return {
    name: "cec-data",
    configureServer(server) {
      server.middlewares.use((request, _response, next) => {
        request.url = request.url?.replace(/^\/cec\//, "/data/cec/");
        next();
      });
    },
    writeBundle({ dir = "dist" }) {
      cpSync(join(import.meta.dirname, "data/cec"), join(dir, "cec"), { recursive: true });
    },
  };
}

export default defineConfig({
  base: "./",
  // Routes live in the fragment, so a missing file must be a 404 and not the page again.
  appType: "mpa",
  publicDir: "www/public",
  plugins: [cecData()],
  worker: { format: "es" },
  build: { target: "es2022", modulePreload: { polyfill: false } },
  optimizeDeps: { entries: ["index.html", "www/**/*worker.ts"] },
  server: { watch: { ignored: ["**/target/**"] } },
});

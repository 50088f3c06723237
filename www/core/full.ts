// The second WebAssembly module, `../wasm/full.js`: the first one's exports, with Lab's and Solve's too.
// A route that uses it awaits `loadFull` in its `load`, and gives `fullModule` to its workers' bridges.

import init, { snippetsOf as snippetsOfRaw } from "../wasm/full.js";
import moduleUrl from "../wasm/full_bg.wasm?url";
import { compile } from "./module.ts";
import type { Snippets } from "./types.ts";

let compiled: WebAssembly.Module | undefined;

export async function loadFull(): Promise<void> {
  compiled ??= await compile(moduleUrl);
  await init({ module_or_path: compiled });
}

export function fullModule(): WebAssembly.Module {
  return compiled!;
}

/** Throws the reason if the link holds a bad setting. */
export function snippetsOf(link: string): Snippets {
  return snippetsOfRaw(link) as Snippets;
}

// The first WebAssembly module: compiled once, used here for links and charts, and shared with Watch's workers.
// It must stay small; everything else is in `full.ts`.

import init, { catalogue as readCatalogue, readLink as readLinkRaw } from "../wasm/evoscope.js";
import moduleUrl from "../wasm/evoscope_bg.wasm?url";
import type { Catalogue, Setup } from "./types.ts";

/** A module with one function, which declares a 128-bit local and so needs SIMD. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10, 6, 1, 4, 1, 1, 123, 11];

export let compiled: WebAssembly.Module;
export let catalogue: Catalogue;

export async function compile(url: string): Promise<WebAssembly.Module> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`Its program could not be fetched: the server answered ${response.status}.`);
  // Streaming needs a media type that some static hosts do not send.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

export async function loadCore(): Promise<void> {
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(new Uint8Array(SIMD_PROBE))) {
    throw new Error(
      "This browser has no WebAssembly SIMD, which Evoscope computes with. " +
        "Use Chrome, Edge, Firefox or Safari from 2024 or later.",
    );
  }
  compiled = await compile(moduleUrl);
  await init({ module_or_path: compiled });
  catalogue = readCatalogue() as Catalogue;
}

export function readLink(link: string): Setup {
  return readLinkRaw(link) as Setup;
}

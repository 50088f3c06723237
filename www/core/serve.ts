// The worker's side of a `Bridge`.

import { expose } from "comlink";
import init, { supplyData } from "../wasm/evoscope.js";

const housekeeping = {
  /** Returns whether the worker now holds `lock`, which the browser frees when the worker dies. */
  async start(compiled: WebAssembly.Module, lock: string): Promise<boolean> {
    await init({ module_or_path: compiled });
    if (!("locks" in navigator)) return false;
    return new Promise((held) => {
      const holdForEver = (): Promise<never> => new Promise(() => held(true));
      navigator.locks.request(lock, holdForEver).catch(() => held(false));
    });
  },
  supplyData,
};

export type Housekeeping = typeof housekeeping;

export function serve(api: object): void {
  expose({ ...housekeeping, ...api });
}

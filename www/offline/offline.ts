// The page's side of the service worker in `worker/`.

import { signal } from "@preact/signals";
import { catalogue } from "../core/module.ts";
import { messageOf } from "../core/message.ts";
import { fetchedFiles, fetchPiece } from "../core/pieces.ts";
import { notify } from "../ui/Notices.tsx";
import { dataFile } from "../wasm/evoscope.js";

/** The first picture comes first. */
const DELAY_MS = 2000;
const PATIENCE_MS = 1000;

export const offline = signal<"unavailable" | "ready" | "outdated">("unavailable");
/** How much of the CEC data `keepAllData` has fetched. */
export const keptShare = signal<number | undefined>(undefined);

/** There is none over plain HTTP, and a sandboxed frame throws at the question. */
function container(): ServiceWorkerContainer | undefined {
  try {
    return import.meta.env.PROD ? navigator.serviceWorker : undefined;
  } catch {
    return undefined;
  }
}

/** Moves to a release that waits, if this is the only tab. It is called before anything can have been started. */
export async function takeNewRelease(): Promise<void> {
  const workers = container();
  if (!workers?.controller) return;
  const waiting = (await workers.getRegistration().catch(() => undefined))?.waiting;
  if (!waiting) return;
  await new Promise((stay) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = stay;
    setTimeout(stay, PATIENCE_MS);
    // Even if this comes late, the old page must not go on with the new files.
    workers.addEventListener("controllerchange", () => location.reload());
    waiting.postMessage("take over", [port2]);
  });
}

export function keepForOffline(): void {
  const workers = container();
  if (!workers) return;
  const note = (registration: ServiceWorkerRegistration): void => {
    if (workers.controller) offline.value = registration.waiting ? "outdated" : "ready";
  };
  const register = async (): Promise<void> => {
    const registration = await workers.register("./service-worker.js");
    const follow = (): void => registration.installing?.addEventListener("statechange", () => note(registration));
    registration.addEventListener("updatefound", follow);
    workers.addEventListener("controllerchange", () => {
      // Pieces that came before the worker did must pass through it to be kept.
      void Promise.allSettled(fetchedFiles().map((file) => fetch(`cec/${file}`))).then(() => note(registration));
    });
    follow();
    note(registration);
  };
  // Where it fails, the page works as before and does not claim to work offline.
  setTimeout(() => void register().catch(() => {}), workers.controller ? 0 : DELAY_MS);
}

export async function keepAllData(): Promise<void> {
  const files = catalogue.problems.flatMap(({ name, dims }) => dims.flatMap((dim) => dataFile(name, dim) ?? []));
  const waiting = [...files];
  const fetchSome = async (): Promise<void> => {
    for (let file = waiting.pop(); file; file = waiting.pop()) {
      keptShare.value = (files.length - waiting.length - 1) / files.length;
      await fetchPiece(file);
    }
  };
  const failure = (await Promise.allSettled(Array.from({ length: 6 }, fetchSome))).find((one) => "reason" in one);
  keptShare.value = failure ? undefined : 1;
  if (failure) notify("offline", "Not all of the CEC data could be kept.", [messageOf(failure.reason)]);
}

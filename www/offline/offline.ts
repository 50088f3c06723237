// The page's side of the service worker in `worker/`.

import { signal } from "@preact/signals";
import { catalogueFile } from "../core/language.ts";
import { messageOf } from "../core/message.ts";
import { fetchedPaths } from "../core/data-files.ts";
import { t } from "../core/translate.ts";
import { dismiss, notify } from "../ui/Notices.tsx";

/** The first picture comes first. */
const DELAY_MS = 2000;
const PATIENCE_MS = 1000;
const FILES_PER_BATCH = 24;

export const offline = signal<"unavailable" | "ready" | "outdated">("unavailable");
export const isAllDataKept = signal(false);
/** How much of the CEC data is kept, while `keepAllData` is at work. */
export const keptShare = signal<number | undefined>(undefined);

/** The paths that the cache lacks, as the worker's `findMissing` gives them. */
interface Missing {
  page: string[];
  data: string[];
  dataFiles: number;
}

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

/** A file is served even when it cannot be stored, so only the cache can say what is kept. */
async function findMissing(): Promise<Missing> {
  const missing = await new Promise<Missing>((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data }: MessageEvent<Missing>) => resolve(data);
    navigator.serviceWorker.controller!.postMessage("find missing", [port2]);
  });
  isAllDataKept.value = missing.data.length === 0;
  return missing;
}

export function keepForOffline(): void {
  const workers = container();
  if (!workers) return;
  const note = async (registration: ServiceWorkerRegistration): Promise<void> => {
    if (!workers.controller) return;
    // Any of the page's own files that the cache has lost are kept again as they pass through the worker.
    await Promise.allSettled((await findMissing()).page.map(passThroughWorker));
    const isWhole = (await findMissing()).page.length === 0;
    offline.value = registration.waiting ? "outdated" : isWhole ? "ready" : "unavailable";
  };
  const register = async (): Promise<void> => {
    const registration = await workers.register("./service-worker.js");
    const follow = (): void => registration.installing?.addEventListener("statechange", () => void note(registration));
    registration.addEventListener("updatefound", follow);
    workers.addEventListener("controllerchange", () => {
      // Files that came before the worker did must pass through it to be kept.
      const paths = fetchedPaths().concat(catalogueFile ?? []);
      void Promise.allSettled(paths.map(passThroughWorker)).then(() => note(registration));
    });
    // Another tab may have fetched the data meanwhile.
    addEventListener("focus", () => void note(registration));
    follow();
    await note(registration);
  };
  // Where it fails, the page works as before and does not claim to work offline.
  setTimeout(() => void register().catch(() => {}), workers.controller ? 0 : DELAY_MS);
}

async function passThroughWorker(path: string): Promise<void> {
  const response = await fetch(`./${path}`).catch(() => Promise.reject(new Error(t("There is no connection."))));
  if (!response.ok)
    throw new Error(
      t("For {path} the server answered {status} {statusText}", {
        path,
        status: response.status,
        statusText: response.statusText,
      }),
    );
}

/** Fetches the CEC data that is not yet kept, until it all is or some of it cannot be. */
export async function keepAllData(): Promise<void> {
  keptShare.value = 0;
  let missing = await findMissing();
  let reason: string | undefined;
  while (missing.data.length > 0 && reason === undefined) {
    keptShare.value = 1 - missing.data.length / missing.dataFiles;
    const batch = missing.data.slice(0, FILES_PER_BATCH);
    const failure = (await Promise.allSettled(batch.map(passThroughWorker))).find((one) => "reason" in one);
    const before = missing.data.length;
    missing = await findMissing();
    if (failure) reason = messageOf(failure.reason);
    else if (missing.data.length > before - batch.length)
      reason = t("The browser would not store the rest. Free some space, and try again.");
  }
  keptShare.value = undefined;
  const { data, dataFiles } = missing;
  const counts = { kept: dataFiles - data.length, all: dataFiles };
  if (data.length === 0) dismiss("offline");
  else notify("offline", t("Only {kept} of the {all} files of CEC data are kept.", counts), [reason!]);
}

// The CEC suites' data: one small file for each function and dimension, fetched when first needed.

import { messageOf } from "./message.ts";
import { core } from "./module.ts";
import { t } from "./translate.ts";

export interface DataFile {
  file: string;
  bytes: Uint8Array;
}

const downloads = new Map<string, Promise<DataFile>>();
const failed = new Set<string>();

/** Fetches and checks a file. A failure is not remembered, so calling again retries. */
export function fetchDataFile(file: string): Promise<DataFile> {
  let loading = downloads.get(file);
  if (!loading) {
    loading = download(file).catch((error) => {
      downloads.delete(file);
      failed.add(file);
      throw error;
    });
    downloads.set(file, loading);
  }
  return loading;
}

/** The paths of other files that were fetched on demand. */
export const otherDownloads = new Set<string>();

export function fetchedPaths(): string[] {
  return [...[...downloads.keys()].map((file) => `cec/${file}`), ...otherDownloads];
}

async function download(file: string): Promise<DataFile> {
  let bytes: Uint8Array;
  try {
    // A damaged copy may be in the browser's cache.
    const response = await fetch(`cec/${file}`, { cache: failed.has(file) ? "reload" : "default" });
    if (!response.ok)
      throw new Error(
        t("the server answered {status}", { status: `${response.status} ${response.statusText}`.trim() }),
      );
    bytes = new Uint8Array(await response.arrayBuffer());
  } catch (error) {
    const isCutOff = !navigator.onLine || error instanceof TypeError;
    const reason = isCutOff ? t("there is no connection, and this device has no copy of it yet") : messageOf(error);
    throw new Error(t("the data file cec/{file} could not be fetched ({reason})", { file, reason }), { cause: error });
  }
  core.supplyData(file, bytes);
  return { file, bytes };
}

// The CEC suites' data: one small file for each function and dimension, fetched when first needed.

import { messageOf } from "./message.ts";
import { supplyData } from "../wasm/evoscope.js";

export interface Piece {
  file: string;
  bytes: Uint8Array;
}

const pieces = new Map<string, Promise<Piece>>();
const failed = new Set<string>();

/** Fetches and checks a piece. A failure is not remembered, so calling again retries. */
export function fetchPiece(file: string): Promise<Piece> {
  let piece = pieces.get(file);
  if (!piece) {
    piece = download(file).catch((error) => {
      pieces.delete(file);
      failed.add(file);
      throw error;
    });
    pieces.set(file, piece);
  }
  return piece;
}

export function fetchedFiles(): string[] {
  return [...pieces.keys()];
}

async function download(file: string): Promise<Piece> {
  let bytes: Uint8Array;
  try {
    // A damaged copy may be in the browser's cache.
    const response = await fetch(`cec/${file}`, { cache: failed.has(file) ? "reload" : "default" });
    if (!response.ok) throw new Error(`the server answered ${response.status} ${response.statusText}`.trim());
    bytes = new Uint8Array(await response.arrayBuffer());
  } catch (error) {
    const isCutOff = !navigator.onLine || error instanceof TypeError;
    const reason = isCutOff ? "there is no connection, and this device has no copy of it yet" : messageOf(error);
    throw new Error(`the data file cec/${file} could not be fetched (${reason})`, { cause: error });
  }
  supplyData(file, bytes);
  return { file, bytes };
}

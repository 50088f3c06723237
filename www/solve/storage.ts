// What outlives a reload. It stays in this browser.

import { type IDBPDatabase, openDB } from "idb";
import { messageOf } from "../core/message.ts";
import { notify } from "../ui/Notices.tsx";
import type { Report, Source } from "./types.ts";

/** Version 1 of the store. The two drafts are links, which have a version of their own. */
interface Kept {
  drafts: { optimise: string; fit: string; fitting: boolean };
  source: Source;
  result: { key: string; report: Report };
}

let database: Promise<IDBPDatabase> | undefined;

function open(): Promise<IDBPDatabase> {
  return (database ??= openDB("evoscope-solve", 1, { upgrade: (made) => void made.createObjectStore("work") }));
}

export async function recall<Key extends keyof Kept>(key: Key): Promise<Kept[Key] | undefined> {
  try {
    return (await (await open()).get("work", key)) as Kept[Key] | undefined;
  } catch {
    return undefined;
  }
}

let hasWarned = false;

export async function keep<Key extends keyof Kept>(key: Key, value: Kept[Key] | undefined): Promise<void> {
  try {
    await (await open()).put("work", value, key);
  } catch (error) {
    if (hasWarned) return;
    hasWarned = true;
    notify("storage", "This browser would not store your work, so a reload may lose it.", [messageOf(error)]);
  }
}

// The address bar, which always holds the whole setup of the view on show.

import { batch, computed, signal } from "@preact/signals";

/** Safari refuses more than 100 changes of address in 30 seconds. */
const THROTTLE_MS = 320;
/** Changes of one control that follow within this time are one step in the history. */
const GESTURE_MS = 1200;
/** A control whose changes are one step however long they pause, until something else is changed. */
export const TYPING = "typing";

/** The fragment, from its `#` on. It changes at once; the browser's copy may lag during a drag. */
export const address = signal("");

const documentInHistory = (): string => (typeof history.state === "string" ? history.state : "");

/** The id of the document that this step of the history shows. It outlives a reload, but a copied link has none. */
export const addressedDocument = signal("");

/** Why the address does not hold all that is on show, and so must not be passed on. */
export const linkRefusal = signal<string | undefined>(undefined);

export const VIEWS = [
  "watch",
  "lessons",
  "editor",
  "map",
  "papers",
  "lab",
  "leaderboard",
  "solve",
  "journal",
  "manual",
] as const;
export type ViewName = (typeof VIEWS)[number];

/** `lab` in `#/lab?…`. Solve holds fits too. Watch also takes an unknown name, and says what is wrong with it. */
export const view = computed((): ViewName => {
  const named = /^#?\/*([^/?]*)/.exec(address.value)![1].toLowerCase();
  return named === "fit" ? "solve" : (VIEWS.find((name) => name === named) ?? "watch");
});

/** A frame shares its history with the notes around it, whose Back button must stay theirs. */
const isFramed = window !== window.top;

let gesture = { name: "", at: 0 };
let timer: number | undefined;
let isPointerDown = false;
let isStepOwed = false;

addEventListener("pointerdown", () => (isPointerDown = true), true);
for (const ending of ["pointerup", "pointercancel"]) addEventListener(ending, () => (isPointerDown = false), true);

// Two steps of the history may differ only in their document, and then there is no `hashchange`.
for (const type of ["popstate", "hashchange"]) {
  addEventListener(type, () => {
    clearTimeout(timer);
    timer = undefined;
    isStepOwed = false;
    gesture = { name: "", at: 0 };
    readLocation();
  });
}
readLocation();

/** A link that leads to one document of this browser, even in a new tab. The id never stays in the address. */
export function ownLink(fragment: string, id: string): string {
  return id ? `${fragment}&document=${id}` : fragment;
}

function readLocation(): void {
  const [fragment, id] = location.hash.split(/&document=([\w-]+)$/);
  if (id) replaceAddress(fragment, id);
  else set(fragment, documentInHistory());
}

function set(fragment: string, id: string): void {
  batch(() => {
    address.value = fragment;
    addressedDocument.value = id;
  });
}

function flush(): void {
  clearTimeout(timer);
  timer = undefined;
  write(address.peek(), addressedDocument.peek());
}

/** A browser that has had too many changes throws. The page goes on, and the address catches up. */
function write(fragment: string, id: string): void {
  try {
    if (location.hash !== fragment || documentInHistory() !== id) {
      history[isStepOwed ? "pushState" : "replaceState"](id, "", fragment);
    }
    isStepOwed = false;
  } catch {
    timer ??= window.setTimeout(flush, THROTTLE_MS);
  }
}

/** Corrects the address without adding to the history. */
export function replaceAddress(fragment: string, id = ""): void {
  set(fragment, id);
  flush();
}

/** Adds a step to the history. A drag of the control named `control` adds only one. */
export function pushAddress(fragment: string, control = "", id = ""): void {
  if (fragment === address.peek() && id === addressedDocument.peek()) return;
  const now = performance.now();
  const isUnbroken = control === TYPING || isPointerDown || now - gesture.at < GESTURE_MS;
  const goesOn = control !== "" && control === gesture.name && isUnbroken;
  gesture = { name: control, at: now };
  if (goesOn || isFramed) {
    timer ??= window.setTimeout(flush, THROTTLE_MS);
  } else {
    if (timer !== undefined) flush();
    isStepOwed = true;
    write(fragment, id);
  }
  set(fragment, id);
}

/** The whole address, up to date. It leaves the language to whoever opens it. */
export function currentLink(fragment = address.peek()): string {
  const link = new URL(fragment, location.href);
  link.searchParams.delete("lang");
  return link.href;
}

export type Changes = Record<string, string | string[] | undefined>;

/** A link with some of its keys changed, or with `undefined` removed. */
export function linkWith(link: string, changes: Changes): string {
  const [route, query] = link.split(/\?(.*)/);
  const kept = query.split("&").filter((pair) => !(pair.split("=")[0] in changes));
  const written = Object.entries(changes).flatMap(([key, values = []]) =>
    [values].flat().map((value) => `${key}=${encodeURIComponent(value)}`),
  );
  return `${route}?${[...kept, ...written].join("&")}`;
}

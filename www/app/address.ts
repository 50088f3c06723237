// The address bar, which always holds the whole setup of the view on show.

import { computed, signal } from "@preact/signals";

/** Safari refuses more than 100 changes of address in 30 seconds. */
const THROTTLE_MS = 320;
/** Changes of one control that follow within this time are one step in the history. */
const GESTURE_MS = 1200;

/** The fragment, from its `#` on. It changes at once; the browser's copy may lag during a drag. */
export const address = signal(location.hash);

/** `watch` in `#/watch?…`, or empty. */
export const routeName = computed(() => /^#?\/*([^/?]*)/.exec(address.value)![1].toLowerCase());

let gesture = { name: "", at: 0 };
let timer: number | undefined;
let isPointerDown = false;

addEventListener("pointerdown", () => (isPointerDown = true), true);
for (const ending of ["pointerup", "pointercancel"]) addEventListener(ending, () => (isPointerDown = false), true);

addEventListener("hashchange", () => {
  clearTimeout(timer);
  timer = undefined;
  gesture = { name: "", at: 0 };
  address.value = location.hash;
});

function flush(): void {
  clearTimeout(timer);
  timer = undefined;
  if (location.hash !== address.peek()) history.replaceState(null, "", address.peek());
}

/** Corrects the address without adding to the history. */
export function replaceAddress(fragment: string): void {
  address.value = fragment;
  flush();
}

/** Adds a step to the history. A drag of the control named `control` adds only one. */
export function pushAddress(fragment: string, control = ""): void {
  if (fragment === address.peek()) return;
  const now = performance.now();
  const goesOn = control !== "" && control === gesture.name && (isPointerDown || now - gesture.at < GESTURE_MS);
  gesture = { name: control, at: now };
  if (goesOn) {
    timer ??= window.setTimeout(flush, THROTTLE_MS);
  } else {
    if (timer !== undefined) flush();
    history.pushState(null, "", fragment);
  }
  address.value = fragment;
}

/** The whole address, up to date. */
export function currentLink(): string {
  return new URL(address.peek(), location.href).href;
}

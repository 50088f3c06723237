import { computed } from "@preact/signals";
import type { ComponentType } from "preact";
import { routeName } from "./address.ts";

export interface Route {
  /** As in `#/watch`. */
  name: string;
  title: string;
  /** Views are imported on demand, to keep the first load small. */
  load: () => Promise<ComponentType>;
}

/** The view's code and the second module download side by side. */
async function withFullCore<View>(view: Promise<View>): Promise<View> {
  const [loaded] = await Promise.all([view, import("../core/full.ts").then(({ loadFull }) => loadFull())]);
  return loaded;
}

export const routes: Route[] = [
  { name: "watch", title: "Watch", load: async () => (await import("../watch/Watch.tsx")).Watch },
  { name: "papers", title: "Papers", load: async () => (await withFullCore(import("../papers/Papers.tsx"))).Papers },
  { name: "lab", title: "Lab", load: async () => (await withFullCore(import("../lab/Lab.tsx"))).Lab },
  { name: "solve", title: "Solve", load: async () => (await withFullCore(import("../solve/Solve.tsx"))).Solve },
];

/** Watch also takes an unknown route, and says what is wrong with it. */
export const route = computed(() => routes.find(({ name }) => name === routeName.value) ?? routes[0]);

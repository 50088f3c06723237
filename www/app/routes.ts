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

export const routes: Route[] = [
  { name: "watch", title: "Watch", load: async () => (await import("../watch/Watch.tsx")).Watch },
  {
    name: "solve",
    title: "Solve",
    load: async () => {
      await (await import("../core/full.ts")).loadFull();
      return (await import("../solve/Solve.tsx")).Solve;
    },
  },
];

/** Watch also takes an unknown route, and says what is wrong with it. */
export const route = computed(() => routes.find(({ name }) => name === routeName.value) ?? routes[0]);

import type { ComponentType } from "preact";
import type { ViewName } from "../core/address.ts";

export interface Route {
  title: string;
  /** Views are imported on demand, to keep the first load small. */
  load: () => Promise<ComponentType>;
  /** What its Share dialog holds, if it has one. */
  loadSharing?: () => Promise<{ Sharing: ComponentType<{ close: () => void }> }>;
}

/** The code and the second module download side by side. */
async function withFullCore<Code>(code: Promise<Code>): Promise<Code> {
  const [loaded] = await Promise.all([code, import("../core/full.ts").then(({ loadFull }) => loadFull())]);
  return loaded;
}

export const routes: Record<ViewName, Route> = {
  watch: {
    title: "Watch",
    load: async () => (await import("../watch/Watch.tsx")).Watch,
    loadSharing: () => withFullCore(import("../watch/sharing/Sharing.tsx")),
  },
  lessons: { title: "Lessons", load: async () => (await import("../watch/lessons/Lessons.tsx")).Lessons },
  map: {
    title: "Map",
    load: async () => (await withFullCore(import("../map/ParameterMap.tsx"))).ParameterMap,
    loadSharing: () => withFullCore(import("../map/Sharing.tsx")),
  },
  papers: { title: "Papers", load: async () => (await withFullCore(import("../papers/Papers.tsx"))).Papers },
  lab: {
    title: "Lab",
    load: async () => (await withFullCore(import("../lab/Lab.tsx"))).Lab,
    loadSharing: () => withFullCore(import("../lab/Sharing.tsx")),
  },
  solve: {
    title: "Solve",
    load: async () => (await withFullCore(import("../solve/Solve.tsx"))).Solve,
    loadSharing: () => withFullCore(import("../solve/Sharing.tsx")),
  },
};

import type { ComponentType } from "preact";
import type { ViewName } from "../core/address.ts";
import { loadFull } from "../core/module.ts";
import { key } from "../core/translate.ts";

export interface Route {
  title: string;
  /** Views are imported on demand, to keep the first load small. */
  load: () => Promise<ComponentType>;
  /** What its Share dialog holds, if it has one. */
  loadSharing?: () => Promise<{ Sharing: ComponentType<{ close: () => void }> }>;
}

/** The code and the full module download side by side. */
async function withFullCore<Code>(code: Promise<Code>): Promise<Code> {
  const [loaded] = await Promise.all([code, loadFull()]);
  return loaded;
}

/** A view that keeps its work opens once the list of documents is known. */
async function withDocuments<Code>(code: Promise<Code>): Promise<Code> {
  const [loaded, { openStore }] = await withFullCore(Promise.all([code, import("../store/opening.ts")]));
  await openStore();
  return loaded;
}

export const routes: Record<ViewName, Route> = {
  watch: {
    title: key("Watch"),
    load: async () => (await import("../watch/Watch.tsx")).Watch,
    loadSharing: () => withFullCore(import("../watch/sharing/Sharing.tsx")),
  },
  lessons: { title: key("Lessons"), load: async () => (await import("../watch/lessons/Lessons.tsx")).Lessons },
  editor: {
    title: key("Write"),
    load: async () => (await withDocuments(import("../editor/Editor.tsx"))).Editor,
    loadSharing: () => withFullCore(import("../editor/Sharing.tsx")),
  },
  map: {
    title: key("Map"),
    load: async () => (await withDocuments(import("../map/ParameterMap.tsx"))).ParameterMap,
    loadSharing: () => withFullCore(import("../map/Sharing.tsx")),
  },
  papers: { title: key("Papers"), load: async () => (await withDocuments(import("../papers/Papers.tsx"))).Papers },
  lab: {
    title: key("Lab"),
    load: async () => (await withDocuments(import("../lab/Lab.tsx"))).Lab,
    loadSharing: () => withFullCore(import("../lab/Sharing.tsx")),
  },
  leaderboard: {
    title: key("Lab"),
    load: async () => (await withDocuments(import("../lab/leaderboard/Leaderboard.tsx"))).Leaderboard,
  },
  solve: {
    title: key("Solve"),
    load: async () => (await withDocuments(import("./SolveOrFit.tsx"))).SolveOrFit,
    loadSharing: () => withFullCore(import("../modelling/Sharing.tsx")),
  },
  journal: {
    title: key("Journal"),
    load: async () => (await withDocuments(import("../journal/Journal.tsx"))).Journal,
  },
  manual: { title: key("Manual"), load: async () => (await import("../manual/Manual.tsx")).Manual },
};

import { Bridge, Interrupted } from "../../core/bridge.ts";
import { messageOf } from "../../ui/format.ts";
import { dismiss, notify } from "../../ui/Notices.tsx";
import type { BandApi } from "./band.worker.ts";
import type { PaintApi } from "./paint.worker.ts";
import type { RaceApi } from "./race.worker.ts";

/** A worker that dies this often within a minute would only die again. */
const MOST_DEATHS = 3;

function reporting(job: string, restart: () => void): (reason: string) => void {
  let deaths: number[] = [];
  return (reason) => {
    const now = performance.now();
    deaths = [...deaths.filter((time) => now - time < 60_000), now];
    const givesUp = deaths.length >= MOST_DEATHS;
    notify(`worker ${job}`, `The worker that ${job} stopped: ${reason}.`, [
      givesUp
        ? "It keeps stopping, perhaps for lack of memory. Your settings are kept: try a smaller population or fewer dimensions."
        : "It was restarted with your settings.",
    ]);
    if (givesUp) return;
    restart();
    setTimeout(() => deaths.at(-1) === now && dismiss(`worker ${job}`), 30_000);
  };
}

export function raceWorker(restart: () => void): Bridge<RaceApi> {
  const spawn = (): Worker => new Worker(new URL("./race.worker.ts", import.meta.url), { type: "module" });
  return new Bridge(spawn, reporting("runs the search", restart));
}

export function bandWorker(restart: () => void): Bridge<BandApi> {
  const spawn = (): Worker => new Worker(new URL("./band.worker.ts", import.meta.url), { type: "module" });
  return new Bridge(spawn, reporting("runs the other seeds", restart));
}

export function paintWorker(restart: () => void): Bridge<PaintApi> {
  const spawn = (): Worker => new Worker(new URL("./paint.worker.ts", import.meta.url), { type: "module" });
  return new Bridge(spawn, reporting("paints the landscape", restart));
}

/** Reports a failed call, unless it failed only because its worker was stopped. */
export function reportFailure(error: unknown): void {
  if (!(error instanceof Interrupted)) notify("failure", "Something went wrong.", [messageOf(error)]);
}

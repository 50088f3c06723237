// A worker that starts when first called, can be cancelled, and whose death is noticed.

import { type Remote, wrap } from "comlink";
import { compiled } from "./module.ts";
import type { Piece } from "./pieces.ts";
import type { Housekeeping } from "./serve.ts";

/** A call was cut short because its worker was stopped or died. A death also goes to `onDeath`. */
export class Interrupted extends Error {}

interface Life {
  worker: Worker;
  remote: Remote<Housekeeping>;
  started: Promise<void>;
  supplied: Set<string>;
  /** Comlink's calls never time out, so those under way are failed by hand. */
  calls: Set<(error: Error) => void>;
}

export class Bridge<Api> {
  private life?: Life;

  constructor(
    private readonly spawn: () => Worker,
    private readonly onDeath: (reason: string) => void,
    private readonly module: () => WebAssembly.Module = () => compiled,
  ) {}

  /** Runs `job` against the worker, once it has the `pieces` of data. The next call after a death starts a new one. */
  call<T>(job: (api: Remote<Api>) => Promise<T>, ...pieces: (Piece | undefined)[]): Promise<T> {
    const life = (this.life ??= this.begin());
    const work = async (): Promise<T> => {
      await life.started;
      for (const piece of pieces) {
        if (!piece || life.supplied.has(piece.file)) continue;
        await life.remote.supplyData(piece.file, piece.bytes);
        life.supplied.add(piece.file);
      }
      return job(life.remote as unknown as Remote<Api>);
    };
    return new Promise((resolve, reject) => {
      life.calls.add(reject);
      work()
        .then(resolve, (error: Error) => {
          // After a trap, such as running out of memory, the module's state cannot be trusted.
          if (error.name === "RuntimeError") this.die(life, error.message);
          else reject(error);
        })
        .finally(() => life.calls.delete(reject));
    });
  }

  /** Ends the worker at once, whatever it is doing. */
  stop(): void {
    const life = this.life;
    this.life = undefined;
    life?.worker.terminate();
    life?.calls.forEach((reject) => reject(new Interrupted()));
  }

  private die(life: Life, reason: string): void {
    if (this.life !== life) return;
    this.stop();
    this.onDeath(reason);
  }

  private begin(): Life {
    const worker = this.spawn();
    const remote = wrap<Housekeeping>(worker);
    const lock = `evoscope-worker-${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
    const started = remote.start(this.module(), lock).then((isHeld) => {
      // A worker that the browser kills sends no event, but its lock comes free.
      if (isHeld) void navigator.locks.request(lock, () => this.die(life, "it was shut down"));
    });
    const life: Life = { worker, remote, started, supplied: new Set(), calls: new Set() };
    worker.addEventListener("error", (event) => {
      event.preventDefault();
      this.die(life, event.message || "its script could not be loaded");
    });
    return life;
  }
}

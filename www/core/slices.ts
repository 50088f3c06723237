const SLICE_MS = 3;
const MOST_EVALUATIONS = 1 << 20;

/** Cuts work into slices that take a few milliseconds each, however costly an evaluation is. */
export class Slicer {
  private evaluations = 64;

  /** Calls `work` with a number of evaluations until it returns true, or `budgetMs` is used. */
  run(budgetMs: number, work: (evaluations: number) => boolean): boolean {
    const deadline = performance.now() + budgetMs;
    for (;;) {
      const start = performance.now();
      if (work(this.evaluations)) return true;
      const now = performance.now();
      const factor = now - start < SLICE_MS ? 2 : 0.7;
      this.evaluations = Math.min(Math.max(Math.round(this.evaluations * factor), 8), MOST_EVALUATIONS);
      if (now >= deadline) return false;
    }
  }
}

// Paints landscapes, as finely as the time allowed permits.

import { transfer } from "comlink";
import { serve } from "../core/serve.ts";
import init, { Landscape, supplyData } from "../wasm/evoscope.js";
import type { Easel, Painting } from "./types.ts";

const LEAST_CELLS = 32;
const MOST_CELLS = 560;

let current: { key: string; landscape: Landscape; msPerNode: number } | undefined;

function prepare(problem: string, dim: number, easel: Easel): NonNullable<typeof current> {
  const key = `${problem} ${dim}`;
  if (current?.key !== key) {
    current?.landscape.free();
    current = undefined;
    const landscape = new Landscape(problem, dim);
    const start = performance.now();
    landscape.paint({ ...easel, cells: LEAST_CELLS, look: { ...easel.look, size: 1 } });
    current = { key, landscape, msPerNode: (performance.now() - start + 0.05) / LEAST_CELLS ** 2 };
  }
  return current;
}

const api = {
  async paint(problem: string, dim: number, easel: Easel, budgetMs: number): Promise<Painting> {
    const subject = prepare(problem, dim, easel);
    const { size } = easel.look;
    const affordable = Math.sqrt(budgetMs / subject.msPerNode);
    const cells = Math.round(Math.max(LEAST_CELLS, Math.min(affordable, size, MOST_CELLS)));
    const start = performance.now();
    const { pixels, ...key } = subject.landscape.paint({ ...easel, cells }) as Omit<Painting, "bitmap" | "cells"> & {
      pixels: Uint8ClampedArray<ArrayBuffer>;
    };
    // The first estimate was made with cold code, and can only have been too high.
    subject.msPerNode = Math.min(subject.msPerNode, (performance.now() - start + 0.05) / cells ** 2);
    const bitmap = await createImageBitmap(new ImageData(pixels, size, size));
    return transfer({ bitmap, cells, ...key }, [bitmap]);
  },
};

export type PaintApi = typeof api;
serve(api, { init, supplyData });

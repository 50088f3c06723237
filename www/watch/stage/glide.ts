import { reducedMotion } from "../../ui/theme.ts";
import type { Shot } from "../player.ts";
import { clamp, ease } from "./viewport.ts";

/** Carries members from wherever they are drawn to their places in the newest shot. */
export class Glide {
  private shot?: Shot;
  private from: ArrayLike<number> = [];
  private drawn: ArrayLike<number> = [];

  /** Their places now, and the share of the glide's time that has passed. */
  at(shot: Shot, to: number[], now: number): { members: ArrayLike<number>; share: number } {
    if (shot !== this.shot) [this.shot, this.from] = [shot, this.drawn];
    const share = reducedMotion.value || shot.glideMs < 50 ? 1 : clamp((now - shot.at) / shot.glideMs);
    const [from, along] = [this.from, ease(share)];
    this.drawn = share < 1 && from.length === to.length ? to.map((end, k) => from[k] + (end - from[k]) * along) : to;
    return { members: this.drawn, share };
  }
}

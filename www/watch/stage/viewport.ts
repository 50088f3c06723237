// The part of the landscape on show, shared by all racers so that they can be compared.

import { batch, signal } from "@preact/signals";
import type { Picture } from "../../core/generated.ts";
import { reducedMotion } from "../../ui/theme.ts";
import { type Projection, type View, WHOLE_BOX } from "./projection.ts";

const FLIGHT_MS = 800;
/** Following stops here, since rounding soon makes any landscape look like static. */
const LEAST_FOLLOWED_SPAN = 1e-6;
const LEAST_SPAN = 1e-12;
const MOST_UNBOUNDED_SPAN = 64;
/** The view is this many times as wide as the population, which leaves room for its trials. */
const ROOM = 1.9;
/** It moves in only when it could be this many times closer, so that it is still most of the time. */
const PATIENCE = 2;
/** So many pictures span several steps of a descent. */
const TRAIL = 24;

export const clamp = (value: number, least = 0, most = 1): number => Math.min(Math.max(value, least), most);

export const ease = (share: number): number => clamp(share) ** 2 * (3 - 2 * clamp(share));

export class Viewport {
  readonly isFollowing = signal(true);
  /** Where the view is, or is flying to. */
  readonly target = signal(WHOLE_BOX);
  private flight = { from: WHOLE_BOX, start: -Infinity };
  private projection?: Projection;
  private trail: Picture[][] = [];

  reset(projection: Projection): void {
    this.projection = projection;
    this.trail = [];
    this.moveTo(projection.overview, false);
  }

  /** Where the view is at this instant. */
  at(now: number): View {
    const [from, to] = [this.flight.from, this.target.peek()];
    if (!this.isFlying(now)) return to;
    const share = ease((now - this.flight.start) / FLIGHT_MS);
    const span = from.span * (to.span / from.span) ** share;
    // Tying the centre to the span keeps the destination in sight all through a deep zoom.
    const along = Math.abs(to.span / from.span - 1) < 0.01 ? share : (span - from.span) / (to.span - from.span);
    return { x: from.x + (to.x - from.x) * along, y: from.y + (to.y - from.y) * along, span };
  }

  isFlying(now: number): boolean {
    return now < this.flight.start + FLIGHT_MS;
  }

  /** A search that `probes` has no population to frame, but only a point or its neighbours. Its latest places stand in. */
  follow(pictures: Picture[], probes: boolean): void {
    if (!this.projection) return;
    const earlier = this.trail.filter(([first]) => probes && first.evaluations < pictures[0].evaluations);
    this.trail = [...earlier.slice(1 - TRAIL), pictures];
    const [[left, right], [bottom, top]] = [0, 1].map((axis) => this.extent(this.trail.flat(), axis));
    const size = Math.max(right - left, top - bottom);
    const wanted = this.confine({
      x: (left + right) / 2,
      y: (bottom + top) / 2,
      span: Math.max(size * ROOM, LEAST_FOLLOWED_SPAN),
    });
    const { x, y, span } = this.target.peek();
    const holdsAll = Math.max(x - left, right - x, y - bottom, top - y) <= span * 0.5001;
    if (Number.isFinite(size) && (!holdsAll || wanted.span * PATIENCE < span)) this.moveTo(wanted, true);
  }

  /** Magnifies by `factor` about a place given as shares of the view from its centre. */
  zoom(factor: number, [across, up] = [0, 0], flies = false): void {
    const { x, y, span } = flies ? this.target.peek() : this.at(performance.now());
    const next = this.confine({ x, y, span: span / factor }).span;
    this.steer({ x: x + across * (span - next), y: y + up * (span - next), span: next }, flies);
  }

  /** Moves by shares of the view. */
  pan(across: number, up: number): void {
    const { x, y, span } = this.at(performance.now());
    this.steer({ x: x + across * span, y: y + up * span, span }, false);
  }

  showWholeBox(): void {
    this.steer(this.projection?.overview ?? WHOLE_BOX, true);
  }

  private steer(view: View, flies: boolean): void {
    batch(() => {
      this.isFollowing.value = false;
      this.moveTo(this.confine(view), flies);
    });
  }

  private moveTo(view: View, flies: boolean): void {
    const now = performance.now();
    // A flight that is redirected keeps its speed, or a run of redirections would stand still.
    const start = this.isFlying(now) ? now - FLIGHT_MS / 5 : now;
    this.flight = { from: this.at(now), start: flies && !reducedMotion.peek() ? start : -Infinity };
    this.target.value = view;
  }

  private confine({ x, y, span }: View): View {
    const isBounded = this.projection?.problem.bounded ?? true;
    span = clamp(span, LEAST_SPAN, isBounded ? 1 : MOST_UNBOUNDED_SPAN);
    const inside = (centre: number): number => (isBounded ? clamp(centre, span / 2, 1 - span / 2) : centre);
    return { x: inside(x), y: this.projection?.dim === 1 ? 0.5 : inside(y), span };
  }

  private extent(pictures: Picture[], axis: number): [number, number] {
    const { lower, width, dim } = this.projection!;
    if (axis === dim) return [0.5, 0.5];
    let [least, most] = [Infinity, -Infinity];
    for (const { members } of pictures) {
      for (let k = axis; k < members.length; k += 2) {
        least = Math.min(least, members[k]);
        most = Math.max(most, members[k]);
      }
    }
    return [(least - lower[axis]) / width[axis], (most - lower[axis]) / width[axis]];
  }
}

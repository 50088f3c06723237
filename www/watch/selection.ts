// What the panels are looking at: the newest shot that fits the setup, and the chosen racer and member.

import { computed, signal } from "@preact/signals";
import { player } from "./player.ts";
import { ground, setup } from "./session.ts";

/** The newest shot, unless it is of another problem or other algorithms than those on show. */
export const shotOfGround = computed(() => {
  const [shot, current] = [player.shot.value, setup.value];
  if (!shot || !current || !ground.value?.isFor(shot.setup)) return undefined;
  const [shown, wanted] = [shot.setup, current].map(({ algorithms }) => algorithms.map(({ name }) => name).join());
  return shown === wanted ? shot : undefined;
});

export const leadAlgorithm = computed(() => setup.value?.algorithms[player.lead.value]);
export const leadPicture = computed(() => shotOfGround.value?.pictures[player.lead.value]);
/** The line of the pseudocode that was last carried out, if there is time to read it. */
export const litLine = computed(() => (player.arePhasesLegible.value ? leadPicture.value?.line : undefined));

/** Whether the making of the focused member's trial is spelled out. */
export const isInspecting = signal(false);

export function inspect(racer: number, member: number): void {
  isInspecting.value = true;
  player.pause();
  player.focusOn(racer, member);
}

/** Inspects the member `by` places on from the present one, wrapping round. */
export function inspectNext(racer: number, by: number): void {
  const size = (shotOfGround.peek()?.pictures[racer]?.members.length ?? 2) / 2;
  inspect(racer, (Math.min(player.focus.peek(), size - 1) + by + size) % size);
}

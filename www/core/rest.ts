export function rest(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** For work that can wait, between its slices. With two cores it would otherwise hold up the page itself. */
export async function makeWay(): Promise<void> {
  if (navigator.hardwareConcurrency <= 2) await rest(60);
}

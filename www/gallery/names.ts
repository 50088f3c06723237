import type { ProblemListing } from "../core/types.ts";

export function suiteTitle(suite: string): string {
  return suite === "classic" ? "Classics" : suite.toUpperCase();
}

/** "F9" or "CEC2014 F9" for a function of a numbered suite; otherwise nothing. */
export function numberOf({ name, suite }: ProblemListing, withSuite = false): string {
  const number = /^cec\d+:(\d+)$/.exec(name)?.[1];
  return number ? `${withSuite ? `${suiteTitle(suite)} ` : ""}F${number}` : "";
}

// Parameters that have a value for each group, as the model and the report write them.

import type { FitReport, ParameterReport } from "../core/generated.ts";

/** A longer list of estimates gives way to a table with a row for each group. */
const MOST_LISTED = 12;

/** A number, or a name with any brackets after it. */
const WORD = /\d+\.?\d*(?:[eE][+-]?\d+)?|([\p{L}_][\p{L}\d_]*)(\[[^\]]*\])?/gu;

/** The column in `Km[enzyme]`. `p[0]` has none. */
export const groupingOf = (parameter: string): string | undefined => /\[(\D[^\]]*)\]$/.exec(parameter)?.[1];

export const stemOf = (parameter: string): string => (groupingOf(parameter) ? parameter.split("[")[0] : parameter);

/** The formula with a parameter written for each value of a `column`, or if there is none, shared. */
export function regrouped(formula: string, stem: string, column?: string): string {
  return formula.replace(WORD, (word, name) => (name !== stem ? word : column ? `${stem}[${column}]` : stem));
}

export const withoutGroups = (formula: string): string => formula.replace(WORD, stemOf);

export interface Estimate extends Partial<ParameterReport> {
  name: string;
  value: number;
  isDerived: boolean;
}

/** Those to list, and those for a table: by group, and then by parameter. `written` are the model's parameters. */
export function estimatesOf(
  { parameters, derived }: FitReport,
  written: string[],
): { listed: Estimate[]; groups: Map<string, Map<string, Estimate>> } {
  const all = [parameters, derived].flatMap((named, place) =>
    Object.entries(named).map(([name, numbers]): Estimate => ({ ...numbers, name, isDerived: place > 0 })),
  );
  const [listed, groups] = [[] as Estimate[], new Map<string, Map<string, Estimate>>()];
  for (const estimate of all) {
    const [, stem, group] = /^([^[]+)\[(.*)\]$/s.exec(estimate.name) ?? [];
    if (all.length <= MOST_LISTED || !stem || written.includes(estimate.name)) listed.push(estimate);
    else groups.set(group, (groups.get(group) ?? new Map<string, Estimate>()).set(stem, estimate));
  }
  return { listed, groups };
}

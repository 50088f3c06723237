// A result as a document stored it.

import type { Plot, PlottedFit, PlotSeries, Preview } from "../core/generated.ts";

/** Release 1 stored one series within the plot, without titles, and a report without the later statistics. */
export function upgradeResult(stored: PlottedFit, preview: () => Preview | undefined): PlottedFit {
  if ("series" in (stored[1] as object)) return stored;
  const [report, plot] = stored as [PlottedFit[0], Plot & PlotSeries, unknown];
  const [x_title, y_title] = [plot.across, plot.up].map((column) => {
    const { heading, name = "" } = preview()?.columns[column ?? -1] ?? {};
    return heading || name;
  });
  const [keys, excluded] = [plot.lines.map(String), plot.lines.map(() => false)];
  const series = { ...plot, name: "", title: y_title, output: 0, keys, excluded, confidence: [], prediction: [] };
  const later = { derived: {}, differences: {}, comparisons: [], correlation: [], excluded: [] };
  return [{ ...report, ...later }, { ...plot, x_title, y_title, skipped: [], series: [series] }, []];
}

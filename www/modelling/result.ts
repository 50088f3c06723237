// A search's result. It is kept with its document, and shown for as long as the link is the one that it is of.

import { computed, signal } from "@preact/signals";
import type { FieldError } from "../core/generated.ts";
import { key } from "../core/translate.ts";
import { documentOf, save } from "../store/documents.ts";
import { count, figure } from "../ui/format.ts";
import { tellOfLink } from "../ui/Notices.tsx";
import { upgradeLink } from "../wasm/full.js";
import { current, read, searchedLink, withoutFigure } from "./request.ts";
import type { Report } from "./types.ts";

interface Result {
  link: string;
  report?: Report;
  error?: FieldError;
}

/** Of this tab's last search, with the id of its document. */
export const live = signal<(Result & { id: string }) | undefined>(undefined);

export const result = computed((): Result | undefined => {
  const link = searchedLink.value;
  if (live.value?.id === current.id.value && live.value.link === link) return live.value;
  const stored = current.content<Result>("result");
  return stored && upgradeLink(stored.link) === link ? stored : undefined;
});

function summaryOf(report: Report): string[] {
  // It is stored, so it stays in English until it is shown.
  const phrase = (template: string, value: string | number): string => template.replace("{count}", String(value));
  if (!Array.isArray(report))
    return [report.feasible ? phrase(key("best {count}"), figure(report.best)) : key("infeasible")];
  const [{ rows, parameters }] = report;
  const values = Object.entries(parameters).map(([name, { value }]) => `${name} = ${figure(value)}`);
  return [
    phrase(key("{count} rows"), count(rows)),
    ...(values.length > 4 ? [phrase(key("{count} parameters"), values.length)] : values),
  ];
}

/** A document that has been edited meanwhile has no use for it. */
export function keepResult({ id, link, report }: Result & { id: string }): void {
  const document = documentOf(id);
  if (!report || !document || withoutFigure(upgradeLink(document.link)) !== link) return;
  save(document, { summary: { link: document.link, phrases: summaryOf(report) } }, { result: { link, report } });
}

const linkOfResult = computed(() => result.value?.link);

/** An earlier release may have found it in another way. */
export function tellOfResult(): void {
  const remarks = linkOfResult.value === undefined ? undefined : read(linkOfResult.value);
  if (remarks?.warnings.length) tellOfLink(remarks);
}

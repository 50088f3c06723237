// The problem or the fit on show, as typed. Its document holds it as a link.

import { computed, signal } from "@preact/signals";
import type { Choices, ParsedRequest, SolveRequest } from "../core/generated.ts";
import { key } from "../core/translate.ts";
import { Current } from "../store/current.ts";
import { readSolveRequest, upgradeLink, writeSolveRequest } from "../wasm/full.js";
import type { Source } from "./types.ts";

/** Longer links are cut off by mail and chat programs. */
const LONGEST_LINK = 8000;
export const UNNAMED_TABLE = key("Data from the link");

export function read(link: string): ParsedRequest {
  return readSolveRequest(link.replace(/^#\/*fit\b/i, "#/solve")) as ParsedRequest;
}

/** The one spelling that a document has for this request. */
export function linkOf(solveRequest: SolveRequest): string {
  return upgradeLink(
    writeSolveRequest({
      ...solveRequest,
      options: { ...solveRequest.options, seed: solveRequest.options.seed || "1" },
    }),
  );
}

export const current = new Current();

/** The part of a link that a result depends on. How a fit's figure is drawn is not of it. */
export function withoutFigure(link: string): string {
  return link.replace(/&(?:[xy]-scale|[xy]-title|points|bands|residuals|panels)=[^&]*/g, "");
}
export const searchedLink = computed(() => withoutFigure(current.link.value));

/** A link has no room for an empty box or a space at the end of one. */
const typed = signal<{ link: string; solveRequest: SolveRequest } | undefined>(undefined);
const linked = computed(() => read(current.link.value).solveRequest);
/** Whether what is on show was typed here, rather than read from a link. */
export const isTyped = computed(() => typed.value?.link === current.link.value);
export const solveRequest = computed(() => (isTyped.value ? typed.value!.solveRequest : linked.value));

const file = computed(() => current.document.value?.file);
const bytes = computed(() => current.content<Source["bytes"]>("table"));
const choices = computed(() => JSON.stringify(solveRequest.value.choices));
/** It is the same object for as long as the file and the choices are. */
export const source = computed((): Source | undefined => {
  if (file.value === undefined) return undefined;
  const known = bytes.value === null ? new Uint8Array() : bytes.value;
  return { name: file.value, bytes: known, choices: JSON.parse(choices.value) as Choices };
});

export const sharesTable = computed(() => current.document.value?.sharesTable === true);

/** The link with the table in it, which is also what a saved file holds. */
export function wholeLink(): string {
  const { name, bytes } = source.value ?? {};
  return writeSolveRequest(linked.value, name === UNNAMED_TABLE ? "" : name, bytes);
}

/** All that the user wants in the link, unless that is too long. */
export const sharedLink = computed(() => {
  if (sharesTable.value && (source.value?.bytes?.length ?? 0) > LONGEST_LINK) return undefined;
  const link = sharesTable.value ? wholeLink() : current.link.value;
  return link.length <= LONGEST_LINK ? link : undefined;
});

export function addressOfRequest(): string {
  const bare = linked.value.fitting ? "#/fit" : "#/solve";
  return sharedLink.value ?? (current.link.value.length <= LONGEST_LINK ? current.link.value : bare);
}

/** Returns the link, which the document must then be given. */
export function type(changes: Partial<SolveRequest>): string {
  const next = { ...solveRequest.peek(), ...changes };
  typed.value = { link: linkOf(next), solveRequest: next };
  return typed.peek()!.link;
}

/** Typing in one `control` makes one step in the history. */
export function edit(changes: Partial<SolveRequest>, control = ""): void {
  current.step(() => {
    const link = type(changes);
    if (link !== current.link.peek()) current.change({ link });
  }, control);
}

// Documents in words, from their links.

import type { Script } from "../core/generated.ts";
import { catalogue } from "../core/module.ts";
import { retranslate } from "../core/retranslate.ts";
import { plural, t } from "../core/translate.ts";
import { count } from "../ui/format.ts";
import { linkPairs, readScript } from "../wasm/full.js";
import type { Doc, Kind } from "./database.ts";

type Values = (...keys: string[]) => string[];
type Phrases = (string | undefined | false)[];

interface Words {
  noun: string;
  title: (values: Values, document: Doc) => string;
  details: (values: Values, document: Doc) => Phrases;
}

const lastLine = (formula = ""): string => formula.trim().split("\n").at(-1)!;
/** A model's last line may be only an initial or a derived value. */
const longestLine = (formula = ""): string =>
  formula
    .split("\n")
    .reduce((a, b) => (b.length > a.length ? b : a))
    .trim();
const each = (values: string[], phrase: (value: string) => string): string[] => values.map(phrase);

const constraints = (texts: string[]): string =>
  texts.length > 2 ? t("{count} constraints", { count: texts.length }) : texts.join(", ");

/** A plan is stored even while it is refused, so its code may be damaged. */
function soundScript(code: string): Script[] {
  try {
    return [readScript(code) as Script];
  } catch {
    return [];
  }
}

function algorithms(values: Values): string {
  const known = [...catalogue.algorithms, ...values("code").flatMap(soundScript)];
  const titled = (name: string): string => known.find((one) => one.name === name)?.title ?? name;
  return values("algorithm")
    .map((text) => text.replace(/^[^,]*/, titled).replaceAll(",", ", "))
    .join(" · ");
}

/** The usual seed tells no search from another. */
function search(values: Values): Phrases {
  return [...values("algorithm"), ...budget(values).filter((phrase) => phrase !== t("seed {seed}", { seed: 1 }))];
}

const found = ({ link, summary }: Doc): string[] | undefined =>
  summary?.link === link ? summary.phrases.map(retranslate) : undefined;

function budget(values: Values): string[] {
  return [
    ...each(values("evals"), (count) => t("{count} evaluations", { count })),
    ...each(values("generations"), (count) => t("{count} generations", { count })),
    ...each(values("target"), (error) => t("target {error}", { error })),
    ...each(values("seed"), (seed) => t("seed {seed}", { seed })),
  ];
}

function runs(values: Values, { done = 0, total, imports, origin }: Doc): Phrases {
  return [
    total !== undefined &&
      (done < total
        ? t("{done} of {total} runs", { done: count(done), total: count(total) })
        : t("{count} runs", { count: count(total) })),
    imports && t("with imports"),
    origin && t("from a file"),
    ...values("paper", "problem"),
    ...each(values("dim"), (dims) => `D = ${dims.replaceAll(",", ", ")}`),
    ...budget(values),
  ];
}

const sourceIn = (values: Values): string => (readScript(values("code")[0]) as Script).source;

export const KINDS: Record<Kind, Words> = {
  problem: {
    noun: t("problem"),
    title: (values) => lastLine(values("minimize", "maximize")[0]),
    details: (values, document) => [
      ...(found(document) ?? []),
      values("maximize").length > 0 && t("maximised"),
      values("var", "int", "log").join(", "),
      constraints(values("subject-to")),
      ...search(values),
    ],
  },
  fit: {
    noun: t("fit"),
    title: (values, { file }) => [file && t(file), longestLine(values("model")[0])].filter(Boolean).join(": "),
    details: (values, document) => [
      ...each(values("sheet"), (sheet) => t("sheet {sheet}", { sheet })),
      ...each(values("table"), (table) => (table === "all" ? t("all tables") : t("table {table}", { table }))),
      ...(found(document) ?? [
        !document.file ? t("no data") : (document.summary ?? !document.result) && t("not fitted"),
      ]),
      ...each(values("sigma"), (column) => t("uncertainties in {column}", { column })),
      ...values("param"),
      ...search(values),
    ],
  },
  algorithm: {
    noun: t("algorithm"),
    // Read from the text, since the code may be a stranger's, or may not run.
    title: (values) => /^export const name\s*=\s*(["'`])(.{1,40}?)\1/m.exec(sourceIn(values))?.[2] ?? "",
    details: (values) => [
      plural(sourceIn(values).trim().split("\n").length, "{count} line", "{count} lines"),
      ...values("problem"),
      ...each(values("dim"), (dim) => `D = ${dim}`),
    ],
  },
  journal: {
    noun: t("journal"),
    title: (_, { file = "" }) => file,
    details: (_, { done = 0 }) => [t("{count} evaluations", { count: count(done) })],
  },
  experiment: { noun: t("experiment"), title: algorithms, details: runs },
  map: {
    noun: t("map"),
    title: (values) =>
      t("{algorithm} over {parameters}", {
        algorithm: algorithms(values),
        parameters: values("x", "y").join(t(" and ")),
      }),
    details: runs,
  },
};

function valuesIn(link: string): Values {
  const pairs = linkPairs(link) as [string, string][];
  return (...keys) => pairs.filter(([key, value]) => keys.includes(key) && value).map(([, value]) => value);
}

/** What it is called until the user names it. */
export function titleOf(document: Doc): string {
  const { title, noun } = KINDS[document.kind];
  return title(valuesIn(document.link), document) || t("New {noun}", { noun });
}

/** What its files are called, before their endings: its name, or else its table's. */
export function fileNameOf({ name, file, kind }: Doc): string {
  const given = name || (file ?? "").replace(/\.\w+$/, "");
  return (
    given
      .replace(/[\\/:*?"<>|\s]+/g, " ")
      .trim()
      .slice(0, 80) || kind
  );
}

/** All else that tells it from its neighbours. */
export function detailsOf(document: Doc): string[] {
  const phrases = KINDS[document.kind].details(valuesIn(document.link), document);
  return phrases.flatMap((phrase) => (phrase ? phrase.replace(/^(.{80}).+/su, "$1…") : []));
}

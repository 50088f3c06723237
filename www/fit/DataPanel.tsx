import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Choices, Preview } from "../core/generated.ts";
import { key, t } from "../core/translate.ts";
import { Refusal } from "../modelling/FormulaInput.tsx";
import { openTable } from "../modelling/opening.ts";
import { current, source } from "../modelling/request.ts";
import { FileButton } from "../modelling/Runner.tsx";
import type { Source } from "../modelling/types.ts";
import { UndoRemoval } from "../store/DocumentBar.tsx";
import { reportFailure } from "../ui/failures.ts";
import { count } from "../ui/format.ts";
import { Help } from "../ui/Help.tsx";
import { IconButton } from "../ui/Icon.tsx";
import { Ask } from "../ui/Question.tsx";
import { choose as setChoices, editRequest, openSample, removeTable, request, UNCHOSEN } from "./request.ts";
import { errorAt, run, table } from "./work.ts";
import sample from "./sample.csv?raw";

const SAMPLE_MODEL = "angle = A*exp(-t/tau)*cos(omega*t) + c";

const OPTIONS = {
  separator: ["comma", "semicolon", "tab", "bar", "spaces"],
  encoding: [
    "utf-8",
    "utf-16le",
    "utf-16be",
    "windows-1252",
    "windows-1250",
    "windows-1251",
    "gbk",
    "big5",
    "shift_jis",
    "euc-kr",
  ],
  decimal: ["point", "comma"],
};

/** These are offered only once they have been answered, so that the answer can be changed. */
const ANSWERED = [
  ["dates", t("Order of dates"), ["dmy", "mdy", "ymd"]],
  ["times", t("1:30 begins with"), ["hours", "minutes"]],
  ["midnight", t("After midnight"), ["next-day", "same-day"]],
  ["hidden", t("Hidden rows"), ["keep", "omit"]],
  ["summaries", t("Totals and means"), ["keep", "omit"]],
] as const;

/** A table's number means another table once one of these has changed. */
const RENUMBERING = ["sheet", "separator", "header"];

function setText(name: string, text: string): void {
  openTable({ name, bytes: new TextEncoder().encode(text) }).catch(reportFailure);
}

export function DataPanel(): JSX.Element {
  const given = source.value;
  return (
    <section aria-label={t("Data")}>
      <div class="helped">
        <h2 class="eyebrow">{t("Data")}</h2>
        <Help to="files/tables" />
      </div>
      {!given && <UndoRemoval current={current} />}
      {given ? <Loaded source={given} /> : <TableInput />}
    </section>
  );
}

function TableInput(): JSX.Element {
  const trySample = (): void => void openSample(key("A simulated pendulum"), sample, SAMPLE_MODEL).catch(reportFailure);
  // A table can be pasted anywhere but into another box.
  useEffect(() => {
    const paste = (event: ClipboardEvent): void => {
      const text = event.clipboardData?.getData("text/plain");
      if (!text || (event.target as Element).closest("input, .formula-input")) return;
      event.preventDefault();
      setText(key("Pasted data"), text);
    };
    document.addEventListener("paste", paste);
    return () => document.removeEventListener("paste", paste);
  }, []);
  return (
    <div class="table-input">
      <textarea
        aria-label={t("Paste your table")}
        placeholder={t("Paste a table here, or drop a CSV file or a workbook")}
        onChange={({ currentTarget: { value } }) => value.trim() && setText(key("Typed data"), value)}
      />
      <div class="row">
        <FileButton label={t("Choose a file")} />
        <button class="button quiet" onClick={trySample}>
          {t("Try a sample")}
        </button>
      </div>
      <p class="hint">{t("Up to 1,000,000 rows and 100 MB.")}</p>
    </div>
  );
}

function Loaded({ source }: { source: Source }): JSX.Element {
  const { preview, refusal } = table.value;
  const choose = (key: keyof Choices, value: string): void =>
    setChoices({ ...(RENUMBERING.includes(key) && { table: "" }), [key]: value });
  const cells = errorAt("cells");
  const error = refusal ?? cells ?? errorAt("table");
  const { skipBadRows, formula } = request.value;
  const toggleSkipping = (): void => {
    editRequest({ skipBadRows: !skipBadRows });
    if (!skipBadRows && formula.trim()) void run();
  };
  return (
    <>
      <div class="row file">
        <strong>{t(source.name)}</strong>
        <span class="hint number" role="status">
          {preview ? t("{count} rows", { count: count(preview.rows) }) : !refusal && t("reading…")}
        </span>
        <IconButton icon="close" quiet label={t("Remove the data")} onClick={removeTable} />
      </div>
      {error?.question ? <Ask question={error.question} onAnswer={setChoices} /> : <Refusal error={error} />}
      {(cells ?? skipBadRows) && (
        <label class="row">
          <input type="checkbox" checked={skipBadRows} onChange={toggleSkipping} />
          {t("Leave out rows with bad cells")}
        </label>
      )}
      {preview && <Cells preview={preview} />}
      {preview?.notes.map((note) => (
        <p key={note} class="hint">
          {note}
        </p>
      ))}
      <Reading chosen={source.choices} preview={preview} choose={choose} />
    </>
  );
}

function Cells({ preview: { columns, head, rows } }: { preview: Preview }): JSX.Element {
  const shown = columns.slice(0, head[0][1].length);
  return (
    <div class="cells" tabIndex={0} role="group" aria-label={t("The table as it was read")}>
      <table class="number">
        <thead>
          <tr>
            <th>{t("row")}</th>
            {shown.map(({ name, heading, unit, numeric }) => (
              <th key={name} class={numeric ? "" : "words"} title={heading}>
                {name}
                {unit && <small>{unit}</small>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {head.map(([line, cells]) => (
            <tr key={line}>
              <th scope="row">{line}</th>
              {cells.map(([text, isNumber], k) => (
                <td key={k} class={isNumber ? "" : shown[k].numeric ? "flawed" : "words"}>
                  {text}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows > head.length && <p class="hint">{t("and {count} more rows", { count: count(rows - head.length) })}</p>}
    </div>
  );
}

interface ReadingProps {
  chosen: Choices;
  preview?: Preview;
  choose: (key: keyof Choices, value: string) => void;
}

/** How the file was read, with every guess open to correction. */
/** The choices that are words. A sheet's name is the user's. */
const WORDS: string[] = [
  key("comma"),
  key("semicolon"),
  key("tab"),
  key("bar"),
  key("spaces"),
  key("hours"),
  key("minutes"),
  key("next-day"),
  key("same-day"),
  key("keep"),
  key("omit"),
  key("point"),
];
const nameOf = (choice: keyof Choices, option: string): string =>
  choice !== "sheet" && WORDS.includes(option) ? t(option) : option;

function Reading({ chosen, preview, choose }: ReadingProps): JSX.Element {
  const found = preview?.choices ?? UNCHOSEN;
  const select = (
    key: keyof Choices,
    label: string,
    options: readonly string[],
    names = options.map((option) => nameOf(key, option)),
  ): JSX.Element => (
    <label key={key} class="field">
      <span>{label}</span>
      <select class="input" value={chosen[key]} onChange={(event) => choose(key, event.currentTarget.value)}>
        <option value="">
          {chosen[key] || !found[key] ? t("work it out") : t("{choice} (found)", { choice: nameOf(key, found[key]) })}
        </option>
        {options.map((option, k) => (
          <option key={option} value={option}>
            {names[k]}
          </option>
        ))}
      </select>
    </label>
  );
  const tables = (preview?.tables ?? []).map((text, k) => `${k + 1}. ${text}`);
  const numbers = tables.map((_, k) => String(k + 1));
  return (
    <details>
      <summary>{t("How it was read")}</summary>
      <div class="reading">
        {found.sheet || chosen.sheet ? (
          select("sheet", t("Sheet"), preview?.sheets ?? [])
        ) : (
          <>
            {select("separator", t("Separator"), OPTIONS.separator)}
            {select("encoding", t("Encoding"), OPTIONS.encoding)}
          </>
        )}
        {(tables.length > 1 || chosen.table) &&
          select("table", t("Table"), [...numbers, "all"], [...tables, t("All as one")])}
        {ANSWERED.map(([key, label, options]) => chosen[key] && select(key, label, options))}
        {select("decimal", t("Decimal mark"), OPTIONS.decimal)}
        <label class="field">
          <span>{t("Row of names, or 0")}</span>
          <input
            class="input"
            inputMode="numeric"
            placeholder={found.header && t("{choice} (found)", { choice: found.header })}
            key={chosen.header}
            defaultValue={chosen.header}
            onChange={(event) => choose("header", event.currentTarget.value)}
          />
        </label>
      </div>
    </details>
  );
}

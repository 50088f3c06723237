import type { JSX } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";

/** Applies a change, or returns why it is refused. */
export type Commit = (text: string) => string | undefined;

interface Props {
  label: string;
  value: string;
  commit: Commit;
  inputMode?: "decimal" | "numeric" | "text";
}

/** In a whole number commas group thousands; in any other, one is the decimal point. */
function plain(text: string, mode: Props["inputMode"]): string {
  if (mode === "numeric") return /^\d{1,3}(,\d{3})+$/.test(text) ? text.replaceAll(",", "") : text;
  return mode === "decimal" ? text.replace(",", ".") : text;
}

/** A text box that takes effect on Enter or on leaving. Refused text stays in it, with the reason after it. */
export function CheckedInput({ label, value, commit, inputMode = "decimal" }: Props): JSX.Element {
  const [draft, setDraft] = useState<string>();
  const [refusal, setRefusal] = useState<string>();
  const id = useId();
  const box = useRef<HTMLInputElement>(null);
  const settle = (reason?: string): void => {
    setRefusal(reason);
    if (!reason) setDraft(undefined);
  };
  useEffect(() => settle(), [value]);
  // Once the user has moved on, the box must not go on showing a value that is not in use.
  useEffect(() => {
    if (!refusal) return;
    const ending = new AbortController();
    const moveOn = ({ target }: Event): unknown => target !== box.current && settle();
    for (const type of ["input", "hashchange"]) addEventListener(type, moveOn, { signal: ending.signal });
    return () => ending.abort();
  }, [refusal]);
  return (
    <>
      <input
        ref={box}
        class="input"
        aria-label={label}
        aria-invalid={refusal !== undefined}
        aria-describedby={refusal && id}
        inputMode={inputMode}
        autocomplete="off"
        spellcheck={false}
        value={draft ?? value}
        onInput={(event) => setDraft(event.currentTarget.value)}
        onChange={(event) => settle(commit(plain(event.currentTarget.value.trim(), inputMode)))}
        onKeyDown={(event) => event.key === "Escape" && settle()}
      />
      {refusal && (
        <p id={id} class="refusal" role="alert">
          {refusal}
        </p>
      )}
    </>
  );
}

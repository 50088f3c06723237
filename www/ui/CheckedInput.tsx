import type { JSX } from "preact";
import { useEffect, useId, useState } from "preact/hooks";

/** Applies a change, or returns why it is refused. */
export type Commit = (text: string) => string | undefined;

interface Props {
  label: string;
  value: string;
  commit: Commit;
  inputMode?: "decimal" | "numeric" | "text";
}

/** A text box that takes effect on Enter or on leaving. Refused text stays in it, with the reason after it. */
export function CheckedInput({ label, value, commit, inputMode = "decimal" }: Props): JSX.Element {
  const [draft, setDraft] = useState<string>();
  const [refusal, setRefusal] = useState<string>();
  const id = useId();
  const settle = (reason?: string): void => {
    setRefusal(reason);
    if (!reason) setDraft(undefined);
  };
  useEffect(() => settle(), [value]);
  return (
    <>
      <input
        class="input"
        aria-label={label}
        aria-invalid={refusal !== undefined}
        aria-describedby={refusal && id}
        inputMode={inputMode}
        autocomplete="off"
        spellcheck={false}
        value={draft ?? value}
        onInput={(event) => setDraft(event.currentTarget.value)}
        onChange={(event) => settle(commit(event.currentTarget.value.trim()))}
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

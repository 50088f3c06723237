import type { JSX } from "preact";

interface Props<Key extends string> {
  label: string;
  /** Each choice's words. */
  choices: Record<Key, string>;
  chosen: NoInfer<Key>;
  onChoose: (key: Key) => void;
}

/** A few choices, side by side. */
export function Switch<Key extends string>({ label, choices, chosen, onChoose }: Props<Key>): JSX.Element {
  return (
    <div class="switch" role="group" aria-label={label}>
      {(Object.keys(choices) as Key[]).map((key) => (
        <button key={key} aria-pressed={key === chosen} onClick={() => onChoose(key)}>
          {choices[key]}
        </button>
      ))}
    </div>
  );
}

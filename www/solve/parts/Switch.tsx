import type { JSX } from "preact";

interface Props {
  label: string;
  options: [string, string];
  isSecond: boolean;
  onChange: (isSecond: boolean) => void;
}

/** A choice of two, side by side. */
export function Switch({ label, options, isSecond, onChange }: Props): JSX.Element {
  return (
    <div class="switch" role="group" aria-label={label}>
      {options.map((option, place) => (
        <button key={option} aria-pressed={isSecond === (place === 1)} onClick={() => onChange(place === 1)}>
          {option}
        </button>
      ))}
    </div>
  );
}

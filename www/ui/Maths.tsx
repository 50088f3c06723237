import type { JSX } from "preact";

/** Text in which `x_best` has a subscript. */
export function Maths({ text }: { text: string }): JSX.Element {
  return <>{text.split(/_([a-zA-Z0-9]+)/).map((part, k) => (k % 2 ? <sub key={k}>{part}</sub> : part))}</>;
}

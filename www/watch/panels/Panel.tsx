import "./panel.css";
import type { ComponentChildren, JSX } from "preact";

interface Props {
  /** Its class, and the id of its heading. */
  name: string;
  title: ComponentChildren;
  /** Stands opposite the heading. */
  aside?: ComponentChildren;
  children: ComponentChildren;
}

export function Panel({ name, title, aside, children }: Props): JSX.Element {
  return (
    <section class={`panel ${name}`} aria-labelledby={name}>
      <div class="row spread">
        <h2 id={name} class="eyebrow">
          {title}
        </h2>
        <span class="hint number">{aside}</span>
      </div>
      {children}
    </section>
  );
}

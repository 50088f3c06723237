import "./watch.css";
import "./panels/panels.css";
import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { AlgorithmPanel } from "./panels/AlgorithmPanel.tsx";
import { Convergence, Credits, Diversity } from "./panels/Charts.tsx";
import { Inspector } from "./panels/Inspector.tsx";
import { ProblemPanel } from "./panels/ProblemPanel.tsx";
import { Pseudocode } from "./panels/Pseudocode.tsx";
import { Transport } from "./panels/Transport.tsx";
import { openSession, setup } from "./session.ts";
import { Stage } from "./stage/Stage.tsx";

export function Watch(): JSX.Element | null {
  useLayoutEffect(openSession, []);
  const current = setup.value;
  if (!current) return null;
  const isPair = current.algorithms.length === 2;
  // Two squares side by side leave room under them, which the chart takes.
  const hasRoom = isPair && current.dim <= 2;
  const shape = [current.dim > 2 && "sliced", isPair && "pair", current.algorithms.length > 2 && "grid"];
  return (
    <div class={["watch", ...shape.filter(Boolean)].join(" ")}>
      <h1 class="unseen">Watch</h1>
      <section class="stage" aria-label="The search">
        <Stage setup={current} />
        <Transport budget={current.evals} />
        {hasRoom && <Convergence setup={current} />}
      </section>
      <div class="settings">
        <ProblemPanel setup={current} />
        <AlgorithmPanel setup={current} />
      </div>
      <div class="insights">
        {!hasRoom && <Convergence setup={current} />}
        <Inspector setup={current} />
        <Pseudocode />
        <Diversity setup={current} />
        <Credits />
      </div>
    </div>
  );
}

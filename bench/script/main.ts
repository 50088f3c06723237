// Runs the jobs that ours.py hands out with the editor's DE, as Lab would: in the sandbox, with its loops guarded.

import { Bridge } from "../../www/core/bridge.ts";
import { core, loadCore, loadFull } from "../../www/core/module.ts";
import template from "../../www/editor/templates/de.js?raw";
import { fieldsOf } from "../../www/experiment/plan.ts";
import { loadScript } from "../../www/script/load.ts";
import { sandboxFor } from "../../www/script/open.ts";
import type { RunApi } from "../../www/workers/runs.ts";

interface Job {
  problem: string;
  dim: number;
  evals: number;
  runs: number;
}

/** Reports a result and waits for the next job. */
async function trade(result: object): Promise<Job> {
  return (await (await fetch("/next", { method: "POST", body: JSON.stringify(result) })).json()) as Job;
}

try {
  await loadCore(Promise.resolve());
  await loadFull();
  const script = await loadScript(template);
  const bridge = new Bridge<RunApi>().confine([script], sandboxFor("runs"));
  for (let result = {}; ;) {
    const { problem, dim, evals, runs } = await trade(result);
    const file = core.dataFile(problem, dim)!;
    const data = { file, bytes: new Uint8Array(await (await fetch(`/data/cec/${file}`)).arrayBuffer()) };
    const link = `#/lab?algorithm=${script.name},N=100&problem=${problem}&dim=${dim}&evals=${evals}&runs=${runs}`;
    const [start, lines] = [performance.now(), [] as string[]];
    while (lines.length < runs) {
      const [[line]] = await bridge.call((api) => api.perform(link, [lines.length]), data);
      lines.push(line);
    }
    const { best, evaluations } = fieldsOf(lines[0]);
    result = { best, evaluations, seconds: (performance.now() - start) / 1000 };
  }
} catch (error) {
  await trade({ failure: String(error) });
}

// One cell of a table: its pictures, its runs, and the same runs made again here.

import type { JSX } from "preact";
import type { Cell } from "../core/generated.ts";
import { t } from "../core/translate.ts";
import { Mark, MARKS } from "../experiment/DataTable.tsx";
import { Figure } from "../experiment/Figure.tsx";
import { useAnswer } from "../experiment/results.ts";
import type { ResultIndex } from "../experiment/types.ts";
import { Verify } from "../experiment/Verify.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import type { Paper } from "./catalogue.ts";
import { functionTitle } from "./Plots.tsx";
import type { Evidence } from "./record.ts";

interface Props {
  paper: Paper;
  evidence: Evidence;
  part: number;
  source: ResultIndex;
  cell: Cell;
  onClose: () => void;
}

export function CellDialog({
  paper,
  evidence: { results, plans },
  part,
  source: [column, index],
  cell: { mark, why },
  onClose,
}: Props): JSX.Element {
  const [plan, columns] = [plans[part], paper.groupOf?.(column)];
  const verified = paper.isPaired ? columns! : [column];
  const runs = useAnswer(
    results,
    async (api) => {
      const cells = verified.map(async (column) =>
        (await api.runs(part, [column, index])).map((run) => ({ ...run, column })),
      );
      return (await Promise.all(cells)).flat();
    },
    [],
  );
  const { name, dim } = plan.cases[index];
  return (
    <Dialog
      name="cell"
      title={functionTitle(plan.cases[index], index)}
      onClose={onClose}
      aside={
        <p class="hint">
          {t("{algorithm} on {problem} at D = {dim}, with {budget}", {
            algorithm: plan.labels[column],
            problem: name,
            dim,
            budget: plan.budget,
          })}
        </p>
      }
    >
      <div class="cell-body">
        {why && (
          <p data-testid="grounds">
            <strong>
              <Mark mark={mark} />{" "}
              {t("{sentence}.", { sentence: MARKS[mark][2].replace(/^./, (letter) => letter.toUpperCase()) })}
            </strong>{" "}
            {why}
          </p>
        )}
        {runs && <Verify plan={plan} runs={runs} />}
        <div class="figures">
          {paper.plotted.length > 0 && (
            <Figure
              results={results}
              part={part}
              spec={{ kind: "convergence", case: index, columns }}
              title={t("Convergence")}
            />
          )}
          <Figure
            results={results}
            part={part}
            spec={{ kind: "boxes", case: index, columns }}
            title={t("Final errors")}
          >
            {t("Each dot is a run. Click one to replay it in Watch.")}
          </Figure>
        </div>
      </div>
    </Dialog>
  );
}

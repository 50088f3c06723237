// The two ways onto a board, and the user's experiments that have results for it.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { ownLink } from "../../core/address.ts";
import type { Board, Question } from "../../core/generated.ts";
import { t } from "../../core/translate.ts";
import { readPlan } from "../../experiment/plan.ts";
import { failureNotice } from "../../experiment/results.ts";
import type { Answers } from "../../experiment/types.ts";
import { detailsOf, titleOf } from "../../store/describe.ts";
import { FileButton } from "../../ui/FileButton.tsx";
import { Icon } from "../../ui/Icon.tsx";
import { dismiss } from "../../ui/Notices.tsx";
import { Ask } from "../../ui/Question.tsx";
import { planLink } from "./boards.ts";
import { type Candidate, importFiles, setEntered } from "./own.ts";

/** What a new entry begins as. It is not on record, so it gets a place of its own. */
const EXAMPLE = "de,F=0.7";

export function OwnEntries({ board, candidates }: { board: Board; candidates: Candidate[] }): JSX.Element {
  const [asked, setAsked] = useState<{ files: File[]; answers: Answers; question: Question }>();
  const take = (files: File[], answers: Answers = {}): void => {
    setAsked(undefined);
    dismiss("lab");
    importFiles(board, files, answers)
      .then((question) => question && setAsked({ files, answers, question }))
      .catch(failureNotice(t("Nothing was imported.")));
  };
  const refused = candidates.filter(({ refusal }) => refusal);
  return (
    <>
      <div class="ways-in">
        <a
          class="button primary"
          href={readPlan(planLink(board, { algorithm: EXAMPLE })).link}
          title={t("Run other settings, or your own JavaScript, under this protocol. Nobody else is run again.")}
        >
          <Icon name="plus" />
          {t("Enter your algorithm")}
        </a>
        <FileButton label={t("Import results")} multiple onFiles={take} />
      </div>
      {asked && (
        <Ask question={asked.question} onAnswer={(choice) => take(asked.files, { ...asked.answers, ...choice })} />
      )}
      {candidates.length > 0 && (
        <section class="own-entries" aria-labelledby="own-entries">
          <h2 id="own-entries" class="eyebrow">
            {t("Your experiments")}
          </h2>
          <ul>
            {candidates
              .filter(({ refusal }) => !refusal)
              .map(({ document, isEntered }) => (
                <li key={document.id}>
                  <label class="row">
                    <input
                      type="checkbox"
                      checked={isEntered}
                      onChange={(event) => setEntered(document.id, event.currentTarget.checked)}
                    />
                    {document.name || titleOf(document)}
                  </label>
                  <a class="hint" href={ownLink(document.link, document.id)}>
                    {detailsOf(document).slice(0, 3).join(" · ")}
                  </a>
                </li>
              ))}
          </ul>
          {refused.length > 0 && (
            <details>
              <summary>{t("Not comparable: {count}", { count: refused.length })}</summary>
              {refused.map(({ document, refusal }) => (
                <p key={document.id} class="hint">
                  <a href={ownLink(document.link, document.id)}>{document.name || titleOf(document)}</a>: {refusal}
                </p>
              ))}
            </details>
          )}
        </section>
      )}
    </>
  );
}

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { linkWith } from "../../core/address.ts";
import type { Setup } from "../../core/generated.ts";
import { catalogue, readLink } from "../../core/module.ts";
import { settingOf, withSetting } from "../../core/spec-text.ts";
import { t } from "../../core/translate.ts";
import { AlgorithmSelect } from "../../ui/AlgorithmSelect.tsx";
import { Help } from "../../ui/Help.tsx";
import { Icon, IconButton } from "../../ui/Icon.tsx";
import { Parameters } from "../../ui/Parameters.tsx";
import { edit, experiment, reading, valuesOf } from "../session.ts";
import { Swatch } from "../Swatch.tsx";
import { rangesOf, Sweeps } from "./Sweeps.tsx";

/** An algorithm's controls are Watch's, in the plan's first dimension. */
function inWatch(text: string): Setup {
  const dim = reading.peek().plan?.cases[0].dim ?? 10;
  const link = `#/watch?v=2&problem=sphere&dim=${dim}&evals=1&seed=1`;
  return readLink(linkWith(link, { algorithm: text, code: valuesOf("code") }));
}

export function Algorithms(): JSX.Element {
  const texts = valuesOf("algorithm");
  const [opened, setOpened] = useState<number>();
  const unused = catalogue.algorithms.find(({ name }) => !texts.includes(name));
  return (
    <section class="stack" aria-labelledby="algorithms">
      <div class="row spread">
        <div class="helped">
          <h2 id="algorithms" class="eyebrow">
            {t("Algorithms")}
          </h2>
          <Help to="algorithms" />
        </div>
        {unused && (
          <button class="link row" onClick={() => edit({ algorithm: [...texts, unused.name] })}>
            <Icon name="plus" />
            {t("Add one")}
          </button>
        )}
      </div>
      <ul class="algorithm-rows">
        {texts.map((_, place) => (
          <AlgorithmRow
            key={place}
            texts={texts}
            place={place}
            isOpen={place === opened}
            onToggle={() => setOpened(place === opened ? undefined : place)}
          />
        ))}
      </ul>
    </section>
  );
}

interface Props {
  texts: string[];
  place: number;
  isOpen: boolean;
  onToggle: () => void;
}

function AlgorithmRow({ texts, place, isOpen, onToggle }: Props): JSX.Element {
  const [algorithm] = inWatch(texts[place]).algorithms;
  const settings = texts[place].split(",").slice(1).join(", ");
  const ranges = rangesOf(texts[place]);
  const column = experiment.report.value?.columns.find(({ key }) => key === texts[place]);
  const set = (name: string, value: string): string | undefined => {
    const { algorithms, dropped } = inWatch(withSetting(algorithm.text, name, value));
    const text = ranges.reduce((text, [name, range]) => withSetting(text, name, range), algorithms[0].text);
    if (settingOf(text, name) === undefined) return dropped[0];
    // A plan holds no algorithm twice, so the row under the user's hand would vanish.
    if (texts.toSpliced(place, 1).includes(text)) return t("The plan already has an algorithm with these settings.");
    return edit({ algorithm: texts.with(place, text) }, `${place} ${name}`);
  };
  const pick = (name: string): void => {
    // A second copy of an algorithm states one default, so that it can be told from the first.
    const { parameters } = inWatch(name).algorithms[0];
    const forms = [name, ...parameters.map((parameter) => withSetting(name, parameter.name, String(parameter.value)))];
    edit({ algorithm: texts.with(place, forms.find((form) => !texts.includes(form)) ?? name) });
  };
  return (
    <li>
      <div class="row">
        <Swatch place={column ? experiment.labels.value.indexOf(column.label) : -1} />
        <AlgorithmSelect value={algorithm.name} onPick={pick} />
        <IconButton
          icon="sliders"
          label={t("Settings of {label}", { label: algorithm.label })}
          quiet
          pressed={isOpen}
          onClick={onToggle}
        />
        <IconButton
          icon="close"
          label={t("Remove {label}", { label: algorithm.label })}
          quiet
          onClick={() => edit({ algorithm: texts.toSpliced(place, 1) })}
        />
      </div>
      {settings && !isOpen && <p class="hint">{settings}</p>}
      {isOpen && (
        <div class="stack">
          <p class="hint">{algorithm.idea}</p>
          <Parameters
            key={algorithm.name}
            parameters={algorithm.parameters.filter(({ name }) => !ranges.some(([swept]) => swept === name))}
            onSet={set}
          />
          <Sweeps texts={texts} place={place} parameters={algorithm.parameters} />
        </div>
      )}
    </li>
  );
}

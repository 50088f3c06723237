import "./stage.css";
import { useSignalEffect } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import type { Setup } from "../../core/generated.ts";
import { t } from "../../core/translate.ts";
import { count } from "../../ui/format.ts";
import { IconButton } from "../../ui/Icon.tsx";
import { reducedMotion } from "../../ui/theme.ts";
import { shortName } from "../names.ts";
import { useSession } from "../session.ts";
import { Backdrop } from "./backdrop.ts";
import { Gauges } from "./Gauges.tsx";
import { Inset } from "./Inset.tsx";
import { LandscapeView } from "./LandscapeView.tsx";
import { Legend } from "./Legend.tsx";
import { Phase } from "./Phase.tsx";
import { ProfileView } from "./ProfileView.tsx";
import type { Projection } from "./projection.ts";
import { Readout } from "./Readout.tsx";
import { SliceNote } from "./SliceNote.tsx";

/** The racers on their landscapes. `children` stand above the legend, which grows during a run and would push them. */
export function Stage({ setup, children }: { setup: Setup; children: ComponentChildren }): JSX.Element {
  const { currentShot, projection, viewport } = useSession();
  const probes = setup.algorithms.some(({ name }) => name === "auto");
  useSignalEffect(() => {
    const [shot, isFollowing] = [currentShot.value, viewport.isFollowing.value];
    if (shot && isFollowing) viewport.follow(shot.pictures, probes);
  });
  return projection.value ? (
    <Racers setup={setup} projection={projection.value}>
      {children}
    </Racers>
  ) : (
    <>
      <AwaitingData title={setup.problem.title} />
      {children}
    </>
  );
}

function AwaitingData({ title }: { title: string }): JSX.Element {
  const { dataFailure, retry } = useSession();
  const failure = dataFailure.value;
  return (
    <div class="awaiting">
      {failure ? (
        <>
          <p role="alert">
            <strong>{t("{title} cannot be shown yet", { title })}</strong> {failure}
          </p>
          <button class="button primary" onClick={retry}>
            {t("Retry")}
          </button>
        </>
      ) : (
        <p role="status">{t("Fetching this function’s data…")}</p>
      )}
    </div>
  );
}

function Racers({
  setup,
  projection,
  children,
}: {
  setup: Setup;
  projection: Projection;
  children: ComponentChildren;
}): JSX.Element {
  const { player } = useSession();
  const { algorithms } = setup;
  // Above two dimensions each racer has its own slice; otherwise they share one painting.
  const slices = projection.dim > 2 ? algorithms.length : 1;
  const backdrops = useMemo(() => Array.from({ length: slices }, () => new Backdrop(projection)), [projection, slices]);
  useEffect(() => () => backdrops.forEach((backdrop) => backdrop.close()), [backdrops]);
  const overview = useMemo(() => new Backdrop(projection), [projection]);
  useEffect(() => () => overview.close(), [overview]);
  return (
    <>
      <div class={algorithms.length > 1 ? "racers several" : "racers"}>
        {algorithms.map(({ label, title }, racer) => (
          <figure key={racer} class="racer">
            <Readout
              racer={racer}
              label={algorithms.length > 1 ? label : title}
              name={algorithms.length > 1 ? shortName(algorithms, racer) : title}
            />
            <div class="scene">
              <Gauges racer={racer} isCoarse={backdrops[racer % slices].isCoarse.value} />
              <LandscapeView
                racer={racer}
                title={title}
                projection={projection}
                backdrop={backdrops[racer % slices]}
                overview={overview}
              />
              <Inset racer={racer} projection={projection} overview={overview} />
              {algorithms.length === 1 && <ViewButtons />}
            </div>
            {projection.dim > 2 && <ProfileView racer={racer} projection={projection} />}
          </figure>
        ))}
        {!setup.hide.includes("phases") && <Phase />}
      </div>
      {children}
      <div class="caption hint">
        {projection.dim > 2 && <SliceNote setup={setup} />}
        {algorithms.length > 1 && <ViewButtons />}
        <Legend
          key={algorithms.map(({ name }) => name).join()}
          hasOptimum={projection.optima.length > 0}
          backdrop={backdrops[player.lead.value % slices]}
          owner={slices > 1 ? algorithms[player.lead.value % slices].title : undefined}
        />
      </div>
    </>
  );
}

function ViewButtons(): JSX.Element {
  const { setup, surface, toggleSurface, viewport } = useSession();
  const asked = setup.value?.surface;
  const { isFollowing, target } = viewport;
  const magnification = 1 / target.value.span;
  return (
    <div class="view-buttons">
      {magnification > 1.5 && <span class="chip number">×{count(Number(magnification.toPrecision(2)))}</span>}
      <div role="group" aria-label={t("View")}>
        {surface.value && !reducedMotion.value && (
          <IconButton
            icon="turn"
            label={t("Keep turning")}
            pressed={!asked?.length}
            onClick={() => surface.value?.toggleTurning()}
          />
        )}
        <IconButton icon="cube" label={t("3-D surface")} pressed={asked !== undefined} onClick={toggleSurface} />
        <IconButton icon="minus" label={t("Zoom out")} onClick={() => viewport.zoom(0.5, [0, 0], true)} />
        <IconButton icon="plus" label={t("Zoom in")} onClick={() => viewport.zoom(2, [0, 0], true)} />
        <IconButton icon="box" label={t("Show the whole box")} onClick={() => viewport.showWholeBox()} />
        <IconButton
          icon="follow"
          label={t("Follow the population")}
          pressed={isFollowing.value}
          onClick={() => (isFollowing.value = !isFollowing.value)}
        />
      </div>
    </div>
  );
}

import { computed, effect } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { address, addressedDocument, ownLink, view, type ViewName } from "../core/address.ts";
import { key, t } from "../core/translate.ts";
import { Icon } from "../ui/Icon.tsx";
import { routes } from "./routes.ts";

/** Solve has two tabs, since its address also holds fits. The leaderboard stands under Lab's. */
type Tab = Exclude<ViewName, "leaderboard"> | "fit";

/** Each group's tabs, with what they are for. */
const GROUPS: [title: string, tabs: Partial<Record<Tab, string>>][] = [
  [
    key("Explore"),
    {
      watch: key("See an algorithm search"),
      lessons: key("Predict, then look"),
      editor: key("An algorithm of your own"),
    },
  ],
  [
    key("Compare"),
    {
      map: key("Two parameters, over many seeds"),
      lab: key("Champions, experiments and statistics"),
      papers: key("Four papers, run again"),
    },
  ],
  [key("Apply"), { solve: key("The optimum of your formula"), fit: key("A model for your data") }],
  [key("Help"), { manual: key("How all of it works") }],
];

export const tab = computed((): Tab => {
  if (view.value === "leaderboard") return "lab";
  return view.value === "solve" && /^#\/*fit|[?&]model=/i.test(address.value) ? "fit" : view.value;
});

export const titleOf = (name: Tab): string => (name === "fit" ? t("Fit") : t(routes[name].title));

/** Where each tab was left, so that it leads back there. A bare `#/solve` could be a problem or a fit. */
const lastAddress = new Map<Tab, string>([["solve", "#/solve/problem"]]);
effect(() => {
  const link = ownLink(address.value, addressedDocument.value);
  if (/[?&]/.test(link)) lastAddress.set(tab.value, link);
});

/** A row of tabs. Where there is no room for that, it is a menu. */
export function Views(): JSX.Element {
  const current = tab.value;
  // A journal has no tab of its own.
  const marked = current === "journal" ? "solve" : current;
  const menu = useRef<HTMLElement>(null);
  const link = (name: Tab, purpose: string): JSX.Element => (
    <a
      key={name}
      href={lastAddress.get(name) ?? `#/${name}`}
      title={t(purpose)}
      aria-current={name === marked ? "page" : undefined}
      onClick={(event) => {
        menu.current!.hidePopover();
        if (name === current && lastAddress.has(name)) event.preventDefault();
      }}
    >
      {titleOf(name)}
      <span aria-hidden="true">{t(purpose)}</span>
    </a>
  );
  return (
    <>
      <button class="button views" popovertarget="views" aria-label={t("Views: {title}", { title: titleOf(current) })}>
        {titleOf(current)}
        <Icon name="down" />
      </button>
      <nav ref={menu} id="views" popover="auto" aria-label={t("Views")}>
        {GROUPS.map(([title, tabs]) => (
          <div key={title} role="group" aria-label={t(title)}>
            <p class="eyebrow" aria-hidden="true">
              {t(title)}
            </p>
            {Object.entries(tabs).map(([name, purpose]) => link(name as Tab, purpose))}
          </div>
        ))}
      </nav>
    </>
  );
}

import "./app.css";
import type { ComponentType, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { CopyButton } from "../ui/CopyButton.tsx";
import { messageOf } from "../ui/format.ts";
import { Notices } from "../ui/Notices.tsx";
import { address, currentLink, routeName } from "./address.ts";
import { Failure } from "./Failure.tsx";
import { type Route, route as currentRoute, routes } from "./routes.ts";

/** Where each view was left, so that its tab leads back there. */
const lastAddress = new Map<string, string>();
address.subscribe((fragment) => lastAddress.set(routeName.peek(), fragment));

export function App(): JSX.Element {
  const route = currentRoute.value;
  useEffect(() => {
    document.title = `${route.title} · Evoscope`;
  }, [route]);
  return (
    <>
      <header class="masthead">
        <a class="brand" href="#/watch" aria-label="Evoscope">
          <img src="./icon.svg" alt="" width={24} height={24} />
          <span>Evoscope</span>
        </a>
        <nav aria-label="Views">
          {routes.map(({ name, title }) => (
            <a
              key={name}
              href={lastAddress.get(name) ?? `#/${name}`}
              aria-current={name === route.name ? "page" : undefined}
              onClick={(event) => name === route.name && lastAddress.get(name)?.includes("?") && event.preventDefault()}
            >
              {title}
            </a>
          ))}
        </nav>
        <CopyButton icon="link" label="Copy link" text={currentLink} />
      </header>
      <main>
        <View key={route.name} route={route} />
      </main>
      <Notices />
    </>
  );
}

function View({ route }: { route: Route }): JSX.Element {
  const [state, setState] = useState<{ Page?: ComponentType; failure?: string }>({});
  useEffect(() => {
    route.load().then(
      (Page) => setState({ Page }),
      (error) => setState({ failure: messageOf(error) }),
    );
  }, [route]);
  if (state.failure) return <Failure title={`${route.title} could not be loaded`} reason={state.failure} />;
  return state.Page ? <state.Page /> : <p class="waiting">Loading…</p>;
}

import "@fontsource-variable/inter/wght.css";
import "./styles/tokens.css";
import "./styles/base.css";
import "./styles/controls.css";
import { render } from "preact";
import { App } from "./app/App.tsx";
import { Failure } from "./app/Failure.tsx";
import { route } from "./app/routes.ts";
import { loadCore } from "./core/module.ts";
import { messageOf } from "./ui/format.ts";

const root = document.getElementById("app")!;

// The view's code downloads beside the core. If that fails, the app says so when it asks again.
route.value.load().catch(() => {});

loadCore().then(
  () => render(<App />, root),
  (error) => render(<Failure title="Evoscope cannot start" reason={messageOf(error)} />, root),
);

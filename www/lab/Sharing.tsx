import type { JSX } from "preact";
import { address } from "../core/address.ts";
import { Code } from "../ui/Code.tsx";

export function Sharing(): JSX.Element {
  return (
    <div class="sharing">
      <Code link={address.value} />
    </div>
  );
}

import type { JSX } from "preact";
import { Code } from "../ui/Code.tsx";
import { link } from "./sheet.ts";
import { table, withTable } from "./work.ts";

export function Sharing(): JSX.Element {
  return (
    <div class="sharing">
      <Code link={link.value} table={table.value.preview && (() => withTable((api) => api.csv()))} />
    </div>
  );
}

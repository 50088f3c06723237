import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

const withTypes = { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } };

/** A folder of www/ may import only from the rows below its own. */
const LAYERS = [
  ["app", "package"],
  ["editor", "lab", "map", "papers", "solve", "fit", "journal", "manual", "offline"],
  ["watch", "experiment", "modelling"],
  ["gallery", "store"],
  ["painting", "charts"],
  ["ui"],
  ["script"],
  ["workers"],
  ["core"],
];

const layering = LAYERS.flatMap((row, depth) =>
  row.map((folder) => {
    const others = LAYERS.slice(0, depth + 1)
      .flat()
      .filter((other) => other !== folder);
    const pattern = {
      regex: `^(\\.\\./)+(${others.join("|")})/`,
      message: "Imports run one way: see docs/architecture.md.",
    };
    return {
      files: [`www/${folder}/**/*.{ts,tsx}`],
      rules: { "no-restricted-imports": ["error", { patterns: [pattern] }] },
    };
  }),
);

const TRANSLATED = "CallExpression[callee.name=/^(t|key|rich|plural)$/]";
const SENTENCE = "/^[A-Z][a-z]*,? [a-z]{2}/";
const WORD = "/^(?!Evoscope$|Ctrl)[A-Z]?[a-z]{2,}( [a-z]|$)/";

/** Text for people goes through www/core/translate.ts, under a key that tools/messages.py can find. */
const bareText = [
  "JSXElement:not([openingElement.name.name=/^(code|kbd)$/]) > JSXText[value=/(?<![A-Za-z])(?!Evoscope)[A-Z]?[a-z]{2}/]",
  `JSXAttribute[name.name=/^(alt|aria-label|label|placeholder|title)$/] > Literal[value=${WORD}]`,
  `:not(${TRANSLATED}) > Literal[value=${SENTENCE}]`,
  `TemplateElement[value.raw=${SENTENCE}]`,
  `${TRANSLATED} > :matches(TemplateLiteral, BinaryExpression[operator="+"], ConditionalExpression[consequent.type=Literal]):first-child`,
].map((selector) => ({ selector, message: "Give a whole sentence, as a literal, to t: see docs/architecture.md." }));

const earlyText = {
  selector: "CallExpression[callee.name=t]:not(:function *, PropertyDefinition *)",
  message: "This runs before the catalogue has come. Mark it with key, and call t where it is shown.",
};

export default defineConfig(
  globalIgnores(["dist", "pkg", "target", "test-results", "www/wasm", "www/core/generated.ts"]),
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    rules: { eqeqeq: ["error", "smart"] },
  },
  {
    files: ["www/**/*.{ts,tsx}", "tools/**/*.ts"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: withTypes,
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error" },
  },
  layering,
  {
    files: ["www/**/*.{ts,tsx}"],
    ignores: ["www/package/**", "www/offline/worker/**"],
    rules: { "no-restricted-syntax": ["error", ...bareText] },
  },
  {
    files: ["www/{app,core,offline,ui}/*.{ts,tsx}", "www/**/*.worker.ts"],
    rules: { "no-restricted-syntax": ["error", ...bareText, earlyText] },
  },
  {
    // A forgotten await makes a test that cannot fail.
    files: ["tests/**/*.ts"],
    languageOptions: withTypes,
    rules: { "@typescript-eslint/no-floating-promises": "error" },
  },
);

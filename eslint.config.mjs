import js from "@eslint/js";
import next from "@next/eslint-plugin-next";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import { importX } from "eslint-plugin-import-x";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";

/** What the browser may import from `lib`: schemas and pure helpers. */
const PORTABLE = [
  "*/schemas",
  "*/*-schema",
  "bodies/decode-text",
  "json/*",
  "platform/saved-text",
  "platform/node-roles",
  "platform/secret-schema",
  "live/protocol",
  "requests/credentials",
  "platform/received-request",
  "people/sign-in-problems",
  "platform/{errors,field-schemas,headers,paging}",
  "workspaces/roles",
];

const IMPORT_DIRECTIONS = [
  {
    target: "lib",
    from: ["app", "components", "scripts"],
    message: "lib knows nothing of pages or scripts.",
  },
  {
    target: ["lib/sdk", "lib/cli", "lib/mcp"],
    from: ["lib/platform/database", "lib/generated"],
    message: "Clients of the API never reach the database.",
  },
  { target: "components", from: "app", message: "Pages import components, not the other way." },
  {
    target: "lib/platform",
    from: "lib",
    except: ["platform", "generated"],
    message: "The platform imports no feature.",
  },
  {
    target: ["lib/!(capture|server)/**", "components/**", "app/!(w|v1)/**"],
    from: "lib/capture",
    message: "Only the two doors import capture.",
  },
  {
    target: "components/**",
    from: "lib/**",
    except: PORTABLE.map((pattern) => `**/lib/${pattern}.ts`),
    message: "Components import only the schemas and pure helpers of lib.",
  },
];

export default defineConfig(
  globalIgnores([".next", "dist", "lib/generated", "test-results", "next-env.d.ts", ".hookwell"]),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      // TypeScript checks names, also in the plain JavaScript files.
      "no-undef": "off",
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": [
        "error",
        { ignoreRestSiblings: true, argsIgnorePattern: "^_", varsIgnorePattern: "^_$" },
      ],
    },
  },
  {
    files: ["**/*.{ts,tsx}"],
    ignores: ["tests/**"],
    extends: [typescript.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts", ".tsx"],
      "import-x/resolver-next": [createTypeScriptImportResolver()],
    },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": ["error", { zones: IMPORT_DIRECTIONS }],
    },
  },
  {
    files: ["{app,components}/**"],
    extends: [reactHooks.configs.flat.recommended, next.configs.recommended],
    // That rule speaks for the React Compiler, which is not used.
    rules: { "react-hooks/incompatible-library": "off" },
  },
);

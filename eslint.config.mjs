import { builtinModules } from "node:module";
import next from "eslint-config-next";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";

const TESTS = ["**/*.test.{ts,tsx}", "test/**", "e2e/**", "sdk/test/**"];
const LAYERS = ["app", "components", "lib/server", "lib/db", "lib/api", "lib/cli", "sdk"];

/** Lets `layer` import lib/core and the layers in `allowed`; those in `typesOnly` lend their types alone. */
function importsOf(layer, { allowed = [], typesOnly = [], patterns = [] }) {
  const forbidden = LAYERS.filter((other) => other !== layer && !allowed.includes(other)).map((other) => ({
    regex: `^(@/${other}|(\\.\\./)+(lib/)?${other.replace("lib/", "")}${other === "sdk" ? "|@dimmer/sdk" : ""})(/|$)`,
    allowTypeImports: typesOnly.includes(other),
    message: `${layer} may not import ${other}: see docs/architecture.md.`,
  }));
  return {
    files: [`${layer}/**/*.{ts,tsx}`],
    ignores: TESTS,
    rules: {
      "@typescript-eslint/no-restricted-imports": ["error", { patterns: [...forbidden, ...patterns] }],
    },
  };
}

export default defineConfig(
  globalIgnores(["**/dist", "**/.next", ".dimmer*", "**/node_modules", "**/next-env.d.ts", "test-results"]),
  { files: ["{app,components}/**/*.{ts,tsx}"], extends: [next] },
  typescript.configs.strict,
  {
    rules: {
      eqeqeq: ["error", "smart"],
      "no-eval": "error",
      "no-new-func": "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["**/*.{ts,tsx}"],
    ignores: TESTS,
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/consistent-type-imports": "error",
    },
  },
  {
    files: TESTS,
    rules: { "@typescript-eslint/no-explicit-any": "off", "@typescript-eslint/no-non-null-assertion": "off" },
  },
  {
    files: ["examples/**", "test/packages/**"],
    rules: {
      "@typescript-eslint/no-require-imports": "off",
      "@typescript-eslint/no-extraneous-class": ["error", { allowWithDecorator: true }],
      // Decorators' metadata needs a class itself where only its type is written.
      "@typescript-eslint/consistent-type-imports": "off",
    },
  },
  importsOf("lib/core", {
    patterns: [
      {
        regex: `^(node:|(react|react-dom|next|${builtinModules.join("|")})(/|$))`,
        message: "lib/core runs in the server, the SDK and the browser alike.",
      },
    ],
  }),
  importsOf("lib/db", {}),
  importsOf("lib/server", { allowed: ["lib/db"] }),
  importsOf("lib/api", { allowed: ["lib/server"] }),
  importsOf("lib/cli", { allowed: ["lib/api", "lib/server", "sdk"] }),
  importsOf("app", { allowed: ["lib/server", "components"] }),
  importsOf("components", { typesOnly: ["app", "lib/server"] }),
  importsOf("sdk", {}),
);

import { builtinModules } from "node:module";
import next from "eslint-config-next";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";
import { structure } from "./scripts/lint/structure.mjs";

const TESTS = ["**/*.test.{ts,tsx}", "lib/**/tests/**", "test/**", "e2e/**", "sdk/test/**"];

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
  {
    files: ["{app,components,lib,sdk/src}/**/*.{ts,tsx}"],
    ignores: TESTS,
    plugins: { structure },
    rules: { "structure/layers": "error", "structure/doors": "error", "structure/no-circle": "error" },
  },
  {
    files: ["lib/{base,engine,kernel/model,features/*/model}/**/*.ts", "lib/features/kinds.ts"],
    ignores: TESTS,
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              regex: `^(node:|(react|react-dom|next|drizzle-orm|${builtinModules.join("|")})(/|$))`,
              message: "This code runs in the server, the SDK and the browser alike.",
            },
          ],
        },
      ],
    },
  },
);

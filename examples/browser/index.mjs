import { fileURLToPath } from "node:url";
import { build } from "esbuild";

// Stands in for a framework: compiles the page and its server, and starts the server.
const shared = {
  absWorkingDir: fileURLToPath(new URL(".", import.meta.url)),
  outdir: "dist",
  bundle: true,
  format: "esm",
  jsx: "automatic",
  tsconfigRaw: {},
};
await build({ ...shared, entryPoints: ["client.jsx", "style.css"], minify: true });
await build({ ...shared, entryPoints: ["server.jsx"], platform: "node", packages: "external" });
await import("./dist/server.js");

export const SDK_FILE = "dimmer-sdk.tgz";

/** An IPv6 address has brackets, which a shell and curl would both take for a pattern. */
function quoted(url: string): string {
  return url.includes("[") ? `'${url}'` : url;
}

export function curl(options: string, url: string): string {
  return ["curl", url.includes("[") && "-g", options, quoted(url)].filter(Boolean).join(" ");
}

/**
 * It saves the file first. Given the address, npm would lock the project to today's checksum of it, and every install
 * after an upgrade of the server would fail.
 */
export function installCommand(url: string): string {
  return `${curl("-fsSLO", `${url}/sdk/${SDK_FILE}`)} &&\n  npm install ./${SDK_FILE}`;
}

export function exportCommands(url: string, variable: string, secret?: string): string {
  return [`export DIMMER_URL=${quoted(url)}`, ...(secret ? [`export ${variable}=${secret}`] : [])].join("\n");
}

/** The least that a service needs. Without a flag it only connects. */
function serviceCode(flag: string | null): string {
  const read = `
const context = { user: { key: "u1" } };
const { value } = dimmer.flags.evaluate("${flag}", context);
console.log("${flag} is", value);
`;
  return `import { createClient } from "@dimmer/sdk";

// Reads DIMMER_URL and DIMMER_SDK_KEY.
const dimmer = createClient({ service: "my-service" });
await dimmer.initialize();
${flag === null ? "" : read}
await dimmer.close();`;
}

/** Runs `serviceCode`. Without the secret, it takes the key that the shell already has. */
export function runCommand(url: string, flag: string | null, secret?: string): string {
  return `${exportCommands(url, "DIMMER_SDK_KEY", secret)}
node --input-type=module <<'EOF'
${serviceCode(flag)}
EOF`;
}

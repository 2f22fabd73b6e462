import { Command, Option } from "commander";
import { version } from "@/package.json";
import { registerClientCommands } from "./commands";

const program = new Command("dimmer").description("Feature flags and live log levels.").version(version);

// The verbs that open the database load on use, so that the others start quickly.
program
  .command("serve")
  .description("Run the dashboard and the API. Environment variables configure it.")
  .option("--api-only", "serve the API without the dashboard")
  .addOption(new Option("--dev", "compile the dashboard on demand").hideHelp())
  .action(async (options) => (await import("./serve")).serve(options));

program
  .command("reset-password")
  .description("Give someone who is locked out a way back in. It opens the database itself.")
  .argument("<email>")
  .action(async (email: string) => (await import("./reset-password")).resetPassword(email));

registerClientCommands(program);

program.parseAsync().catch((error: unknown) => {
  console.error(`dimmer: ${error instanceof Error ? error.message : String(error)}`);
  process.exit(1);
});

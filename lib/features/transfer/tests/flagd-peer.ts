import { FlagdCore } from "@openfeature/flagd-core";

/** flagd's own evaluator over a file of definitions. */
export function flagd(file: object) {
  const quiet = () => undefined;
  const core = new FlagdCore(undefined, { error: quiet, warn: quiet, info: quiet, debug: quiet });
  core.setConfigurations(JSON.stringify(file));
  return (key: string, context: any) => core.getFlag(key)!.evaluate(context);
}

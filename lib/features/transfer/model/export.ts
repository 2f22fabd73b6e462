import { stringify } from "yaml";
import { compareText, type Json } from "@/lib/base/json";
import { escapeJsonControls } from "@/lib/base/text/controls";
import type { Configuration } from "@/lib/kernel/model/configuration";
import { toPortable } from "./portable";
import { checkYamlSize } from "./syntax/yaml";
import { FORMAT_VERSION, kindsInFile, type ExportFormat } from "./types";

/** Quoting for YAML 1.1 too keeps other tools from reading the variant `on` as true. */
const YAML_OPTIONS = {
  lineWidth: 0,
  blockQuote: false,
  doubleQuotedAsJSON: true,
  aliasDuplicateObjects: false,
  compat: "yaml-1.1",
};

/** The configuration as a file. It holds no id, time or version, so any installation writes the same bytes. */
export function exportConfiguration(configuration: Configuration, format: ExportFormat = "json"): string {
  const sections: Record<string, Json> = {};
  const environments = new Set<string>();
  for (const { kind, section } of kindsInFile(configuration.kinds)) {
    const documents = [...configuration[kind].values()]
      .sort((a, b) => compareText(a.key, b.key))
      .map(toPortable);
    for (const document of documents)
      for (const key of Object.keys(document.environments ?? {})) environments.add(key);
    sections[section] = documents;
  }
  const file = { dimmer: FORMAT_VERSION, environments: [...environments].sort(compareText), ...sections };

  // In YAML too, text that holds a control character stands in double quotes.
  return escapeJsonControls(
    format === "json" ? `${JSON.stringify(file, null, 2)}\n` : checkYamlSize(stringify(file, YAML_OPTIONS)),
  );
}

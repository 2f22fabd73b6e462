import { isNode, isPair, parseAllDocuments, visit, type Document, type YAMLError } from "yaml";
import { DimmerError, type Path } from "@/lib/base/errors";
import { LIMITS } from "@/lib/base/limits";
import { MIB } from "@/lib/base/size";
import { isInVariant, isLongInteger, numberProblem } from "@/lib/base/text/exact-json";
import { isOtherResource } from "../flagd/file";
import { syntaxError, type ParsedFile } from "./place";

export function checkYamlSize(text: string): string {
  if (text.length <= LIMITS.yamlBytes) return text;
  throw new DimmerError(
    "too_large",
    `A YAML file may have at most ${LIMITS.yamlBytes / MIB} MiB. Use JSON for a larger one.`,
  );
}

function describe({ code, message }: YAMLError): string {
  if (code === "MULTILINE_IMPLICIT_KEY")
    return 'Expected "name: value", with a plain space. A YAML comment starts with #, and JSON has nothing before its {.';
  return `${message}.`;
}

/** A long id becomes text with all its digits. Any other number that would not be read as written is refused. */
function keepDigits(text: string, document: Document): void {
  visit(document, {
    Scalar(_key, node, ancestors) {
      const { value, source = "", range } = node;
      if (typeof value !== "number") return;
      const digits =
        /^(?:\+\d+|0x[\da-f]+|0o[0-7]+)$/i.test(source) && !Number.isSafeInteger(value)
          ? String(BigInt(source))
          : source;
      if (isLongInteger(digits) && !isInVariant(ancestors.filter(isPair).map(({ key }) => String(key)))) {
        node.value = digits;
        return;
      }
      const problem = numberProblem(digits);
      if (problem) throw syntaxError(text, range?.[0] ?? 0, problem);
    },
  });
}

/** An alias may be undefined, contain itself or expand without bound. */
function toData(document: Document): unknown {
  try {
    const data: unknown = document.toJS();
    JSON.stringify(data);
    return data;
  } catch (error) {
    const [cause] = (error as Error).message.split("\n");
    throw new DimmerError("invalid", `The file's aliases cannot be expanded: ${cause}.`);
  }
}

function offsetIn(document: Document, path: Path): number | undefined {
  for (let length = path.length; length >= 0; length -= 1) {
    const node = length === 0 ? document.contents : document.getIn(path.slice(0, length), true);
    if (isNode(node) && node.range) return node.range[0];
  }
  return undefined;
}

function readDocument(text: string, document: Document): unknown {
  const problem = document.errors[0] ?? document.warnings[0];
  if (problem) throw syntaxError(text, problem.pos[0], describe(problem));
  // A Deployment beside the flags may well hold a file mode such as 0644.
  if (!isOtherResource(document.get("kind"))) keepDigits(text, document);
  return toData(document);
}

/** Several documents come as a list. Empty ones, as around the `---` of a Helm chart, do not count. */
export function parseYaml(text: string): ParsedFile {
  const options = { prettyErrors: false, merge: true, stringKeys: true, resolveKnownTags: false };
  const parts = [...parseAllDocuments(checkYamlSize(text), options)]
    .map((document) => ({ document, data: readDocument(text, document) }))
    .filter(({ data }) => data !== null);
  const several = parts.length > 1;
  return {
    several,
    value: several ? parts.map(({ data }) => data) : (parts[0]?.data ?? null),
    offsetOf(path) {
      const [index = 0, ...inside] = several ? path : [0, ...path];
      const part = parts[Number(index)];
      return (part && offsetIn(part.document, inside)) ?? 0;
    },
  };
}

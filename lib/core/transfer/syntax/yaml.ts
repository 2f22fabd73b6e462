import { isNode, isPair, parseDocument, visit, type Document, type YAMLError } from "yaml";
import { DimmerError } from "../../errors";
import { LIMITS } from "../../limits";
import { isInVariant, isLongInteger, numberProblem } from "../../text/exact-json";
import { syntaxError, type ParsedFile } from "./place";

export function checkYamlSize(text: string): string {
  if (text.length <= LIMITS.yamlBytes) return text;
  throw new DimmerError(
    "too_large",
    `A YAML file may have at most ${LIMITS.yamlBytes / 2 ** 20} MiB. Use JSON for a larger one.`,
  );
}

function describe({ code, message }: YAMLError): string {
  if (code === "MULTIPLE_DOCS") return "A second document starts here. Import one document at a time.";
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

export function parseYaml(text: string): ParsedFile {
  const document = parseDocument(checkYamlSize(text), {
    prettyErrors: false,
    merge: true,
    stringKeys: true,
    resolveKnownTags: false,
  });
  const problem = document.errors[0] ?? document.warnings[0];
  if (problem) throw syntaxError(text, problem.pos[0], describe(problem));
  keepDigits(text, document);
  return {
    value: toData(document),
    offsetOf(path) {
      for (let length = path.length; length > 0; length -= 1) {
        const node = document.getIn(path.slice(0, length), true);
        if (isNode(node) && node.range) return node.range[0];
      }
      return 0;
    },
  };
}

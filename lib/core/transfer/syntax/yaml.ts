import { isNode, parseDocument, visit, type Document, type YAMLError } from "yaml";
import { DimmerError } from "../../errors";
import { LIMITS } from "../../limits";
import { numberProblem, syntaxError, type ParsedFile } from "./place";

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

function checkNumbers(text: string, document: Document): void {
  visit(document, {
    Scalar(_key, { value, source = "", range }) {
      const problem = typeof value === "number" && numberProblem(source);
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
  checkNumbers(text, document);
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

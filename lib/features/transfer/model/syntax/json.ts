import type { Path } from "@/lib/base/errors";
import { LIMITS } from "@/lib/base/limits";
import { isInVariant, isLongInteger, numberProblem, parseDefinitionsJson } from "@/lib/base/text/exact-json";
import { syntaxError, type ParsedFile } from "./place";

const SPACE = /[ \t\r\n]*/y;
const UNESCAPED = /[^"\\\n]*/y;
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;

/**
 * Walks JSON text and reports where each value starts. `JSON.parse` cannot say where an error or a value
 * stands, and lets a repeated property replace the first without a word.
 */
function scan(text: string, visit?: (path: Path, offset: number) => void): void {
  const path: (string | number)[] = [];
  let at = 0;

  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = at;
    const token = pattern.exec(text)?.[0];
    at += token?.length ?? 0;
    return token;
  }

  function accept(character: string): boolean {
    take(SPACE);
    if (text[at] !== character) return false;
    at += 1;
    return true;
  }

  function expected(what: string): never {
    const found = at < text.length ? `found ${JSON.stringify(text[at])}` : "the file ends here";
    throw syntaxError(text, at, `Expected ${what}, but ${found}.`);
  }

  function restOfString(): string {
    const start = at - 1;
    for (take(UNESCAPED); text[at] === "\\"; take(UNESCAPED)) at += 2;
    try {
      return JSON.parse(text.slice(start, (at += 1))) as string;
    } catch {
      throw syntaxError(text, start, "This text lacks its closing quote, or has a bad escape or a raw tab.");
    }
  }

  function propertyName(seen: Set<string>): string {
    if (!accept('"')) expected("a property name in double quotes");
    const start = at - 1;
    const name = restOfString();
    if (seen.has(name)) throw syntaxError(text, start, `The property "${name}" is given twice.`);
    seen.add(name);
    if (!accept(":")) expected('":"');
    return name;
  }

  function members(close: "}" | "]"): void {
    if (path.length >= LIMITS.nestingDepth)
      throw syntaxError(text, at, `A file may nest at most ${LIMITS.nestingDepth} levels deep.`);
    if (accept(close)) return;
    const seen = new Set<string>();
    let index = 0;
    do {
      if (accept(close)) throw syntaxError(text, at - 1, `JSON allows no comma before "${close}".`);
      path.push(close === "}" ? propertyName(seen) : index++);
      value();
      path.pop();
    } while (accept(","));
    if (!accept(close)) expected(`"," or "${close}"`);
  }

  function value(): void {
    take(SPACE);
    const start = at;
    visit?.(path, start);
    if (accept("{")) members("}");
    else if (accept("[")) members("]");
    else if (accept('"')) restOfString();
    else {
      const source = take(LITERAL) ?? expected("a value");
      const problem = isInVariant(path) && isLongInteger(source) && numberProblem(source);
      if (problem) throw syntaxError(text, start, problem);
    }
  }

  value();
  take(SPACE);
  if (at < text.length) expected("the end of the file");
}

export function parseJsonFile(text: string): ParsedFile {
  scan(text);
  return {
    value: parseDefinitionsJson(text),
    offsetOf(wanted) {
      let nearest = 0;
      scan(text, (path, offset) => {
        if (path.every((step, index) => step === wanted[index])) nearest = offset;
      });
      return nearest;
    },
  };
}

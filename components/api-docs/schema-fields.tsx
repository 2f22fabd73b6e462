import type { ReactNode } from "react";
import { Code } from "../ui/code-block";
import { objectIn, typeName, type OpenApi, type Schema } from "./openapi";

/** OpenAPI's descriptions are Markdown, of which ours use only `code`. */
export function Prose({ text = "" }: { text?: string }): ReactNode {
  return text.split("`").map((part, index) => (index % 2 === 1 ? <Code key={index}>{part}</Code> : part));
}

/** An object's fields, with those of nested objects indented below them. */
export function SchemaFields({ schema, api }: { schema: Schema; api: OpenApi }): ReactNode {
  const { properties = {}, required = [] } = objectIn(schema, api) ?? {};
  const fields = Object.entries(properties);
  if (fields.length === 0) return null;
  return (
    <ul className="mt-1 flex flex-col gap-1 border-l pl-3">
      {fields.map(([name, field]) => (
        <li key={name}>
          <div className="flex flex-wrap items-baseline gap-x-2 text-xs/5">
            <span className="font-mono font-medium">{name}</span>
            <span className="font-mono wrap-anywhere text-muted">{typeName(field, api)}</span>
            {required.includes(name) && <span className="text-accent-text">required</span>}
            {field.description && (
              <span className="basis-full text-muted">
                <Prose text={field.description} />
              </span>
            )}
          </div>
          <SchemaFields schema={field} api={api} />
        </li>
      ))}
    </ul>
  );
}

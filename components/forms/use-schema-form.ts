import { useRef, type BaseSyntheticEvent } from "react";
import { useForm, useWatch, type FieldError, type ResolverResult } from "react-hook-form";
import { isDimmerError, type Issue } from "@/lib/base/errors";
import { focusFirstInvalid } from "./focus-invalid";
import { usePreload } from "./use-preload";

export const NOT_LOADED =
  "A part of this page could not be loaded. Check your connection, then reload the page.";

const NONE: never[] = [];

/** Checking 100,000 ids takes too long to follow each key. */
const RECHECK_MS = 100;

/**
 * react-hook-form copies plain values on every change, which takes long for 100,000 ids and makes every rule look
 * new to React. It passes an instance of a class on as it is.
 */
class Held<Value> {
  readonly #value: Value;
  constructor(value: Value) {
    this.#value = value;
  }
  get(): Value {
    return this.#value;
  }
}

type Fields<Value> = { document: Held<Value> };
type DocumentError = FieldError & { issues: readonly Issue[] };

function errorOf(issues: readonly Issue[], message = issues[0]?.message): DocumentError {
  return { type: "schema", message, issues };
}

/** What the server's schema would refuse. */
export type Check<Value> = (value: Value) => readonly Issue[];

export interface SchemaFormOptions<Value> {
  initial: Value;
  /** Has a property for each field that can show the server's objection. By default it is `initial`. */
  fields?: object;
  /** Asked for ahead of the first save and at each validation, so that it can `import()` the schema, and zod with it. */
  loadCheck: () => Check<Value> | Promise<Check<Value>>;
  /** Nothing is loaded before the first change. `initial` must then be a constant. */
  oftenOnlyRead?: boolean;
  /** Brings the first issue into view. */
  reveal?: (issue: Issue) => void;
}

export interface SchemaForm<Value> {
  value: Value;
  /** The value with the changes that have not been rendered yet. */
  latest: () => Value;
  set: (value: Value) => void;
  change: (changes: Partial<Value>) => void;
  /** Back to `initial`, with no errors. */
  reset: () => void;
  /** Empty until a save is tried, so that nobody is scolded for a field that they have not reached. */
  issues: readonly Issue[];
  /** A failure that belongs to no field. */
  error?: string;
  pending: boolean;
  /** Shows these at their fields until the next change. Without any, `message` becomes the form's error. */
  refuse: (issues: readonly Issue[], message?: string) => void;
  /** A handler that calls `send` if the value is valid, and shows what that throws. */
  submit: (send: (value: Value) => unknown) => (event?: BaseSyntheticEvent) => Promise<void>;
}

/** react-hook-form over one document, for editors that change several fields at once and take issues by path. */
export function useSchemaForm<Value extends object>({
  initial,
  fields = initial,
  loadCheck,
  oftenOnlyRead,
  reveal,
}: SchemaFormOptions<Value>): SchemaForm<Value> {
  const form = useForm<Fields<unknown>>({
    defaultValues: { document: new Held(initial) },
    async resolver(values): Promise<ResolverResult<Fields<unknown>>> {
      const check = await Promise.resolve(loadCheck()).catch(() => undefined);
      const issues = check?.(values.document.get() as Value);
      if (issues?.length === 0) return { values, errors: {} };
      return { values: {}, errors: { document: issues ? errorOf(issues) : errorOf(NONE, NOT_LOADED) } };
    },
  });
  const value = useWatch({ control: form.control, name: "document" }).get() as Value;
  const failure = form.formState.errors.document as DocumentError | undefined;
  usePreload(async () => loadCheck(), !oftenOnlyRead || value !== initial);

  const recheck = useRef<ReturnType<typeof setTimeout>>(undefined);
  const latest = (): Value => form.getValues("document").get() as Value;
  function set(next: Value): void {
    form.setValue("document", new Held(next));
    clearTimeout(recheck.current);
    if (failure) recheck.current = setTimeout(() => void form.trigger(), RECHECK_MS);
  }
  function goTo([first]: readonly Issue[]): void {
    if (!first) return;
    reveal?.(first);
    focusFirstInvalid();
  }
  function refuse(issues: readonly Issue[], message?: string): void {
    form.setError("document", errorOf(issues, message));
    goTo(issues);
  }

  return {
    value,
    latest,
    set,
    change: (changes) => set({ ...latest(), ...changes }),
    reset() {
      clearTimeout(recheck.current);
      form.reset();
    },
    issues: failure?.issues ?? NONE,
    error: failure?.issues.length === 0 ? failure.message : undefined,
    pending: form.formState.isSubmitting,
    refuse,
    submit: (send) => (event) => {
      // It would wipe what the server objects to.
      clearTimeout(recheck.current);
      return form.handleSubmit(
        async ({ document }) => {
          try {
            await send(document.get() as Value);
          } catch (error) {
            refuse(issuesAtFields(error, fields), (error as Error).message);
          }
        },
        (errors) => goTo((errors.document as DocumentError).issues),
      )(event);
    },
  };
}

/** The issues of a failed write that concern a field of `document`. */
export function issuesAtFields(error: unknown, document: object): Issue[] {
  return isDimmerError(error)
    ? error.issues.filter(({ path }) => Object.hasOwn(document, path[0] ?? ""))
    : [];
}

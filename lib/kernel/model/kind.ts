import type { z } from "zod";
import type { Path } from "@/lib/base/errors";
import type { Collection, SnapshotMembers } from "@/lib/engine/snapshot/snapshot";
import type { environmentSchema } from "./environment";

/** The schema of each kind of document, by the kind's name. A feature adds its own with `declare module`. */
export interface Schemas {
  environment: typeof environmentSchema;
}

/** The fields that mean the same in every kind that has them. */
export interface CommonFields {
  key: string;
  name?: string;
  /** Settings by the key of an environment. */
  environments?: Record<string, object>;
}

/** One document naming another. */
export interface Reference {
  kind: keyof Schemas;
  key: string;
  /** Set when it names one of the other's `parts`. */
  part?: string;
  /** Set when a document names a part of itself: what for, such as "it is the safe value". */
  ownUse?: string;
  /** Where it stands in the document that makes it. */
  path: Path;
  environment?: string;
}

/** The fields of an object, each with the shape of the objects that it lists or maps, if it has any. */
export type Shape = ReadonlyMap<string, Shape | undefined>;

type PlaceInSnapshot<D> = {
  [C in Collection]: {
    collection: C;
    /**
     * The document as an environment's services see it, or null if they do not. List the fields, so that one meant
     * for operators never reaches a service by accident. Pass conditions through `withConditionsToServe`, since
     * SDK 0.1.0 takes padded values literally.
     */
    project(document: D, environment: string): SnapshotMembers[C] | null;
  };
}[Collection];

/** Where a document stands in an imported file, and how to tell the person who imports it something. */
export interface PlaceInFile {
  path: Path;
  note(environment: string, message: string): void;
}

/** All that the kernel and other features know of a kind. A part that does not apply is null, and never left out. */
export interface KindDeclaration<D> {
  schema: z.ZodType<D>;
  /** Gives equal meaning one spelling, so that a repeated write is no change. */
  normalise(document: D): D;
  /** What holds in an environment that its `environments` leave out. A setting equal to this is not stored. */
  unsetEnvironment: object | null;
  /** For a kind whose document appears with its first setting: what having none means. */
  blank: ((key: string) => D) | null;
  /** The fields that release 0.1.0 reads. It is a record of the past: never add to it. */
  firstVersion: Shape | null;

  /** Runs on every write of one, whatever the verb. Both may throw. */
  guard: {
    /** What to store in place of `wanted`. `verb` is the one that history will show. */
    put(wanted: D, stored: D | null, verb: string | undefined): D;
    remove(stored: D): void;
  } | null;
  /** What is left of it when an environment goes with its settings: the same object if all, and null if nothing. */
  withoutEnvironment(document: D, environment: string): D | null;

  /** Everything that it names. That must exist, and must not lead back to it. */
  references(document: D): Iterable<Reference>;
  /** What a reference may name inside it, such as a flag's variants. */
  parts: { noun: string; keys(document: D): string[] } | null;
  /** Only an archived document may name an archived one. */
  archive: { holds(document: D): boolean } | null;
  /** Whether it exists for others to name, so that editing it changes what they mean. */
  shared: boolean;

  /** An update in plain words, one clause for each change. */
  describeChanges(before: D, after: D): string[];
  /** What a new one starts with. */
  describeContents(document: D): string[];
  /** For a kind whose keys are generated, and tell people nothing: the words that stand in for the key. */
  unnamed: Record<"label" | "title" | "created" | "deleted", (document: D) => string> | null;

  snapshot: PlaceInSnapshot<D> | null;
  /** A change that a protected environment's services would see waits for approval. With null it never does. */
  approval: { isHarmless(before: D | null, after: D | null, environment: string): boolean } | null;
  /** An export leaves out what is false, empty or null, so the schema's defaults must be just that. */
  file: {
    section: string;
    /** What an import stores in place of `wanted`. It may throw. */
    reconcile(wanted: D, stored: D | undefined, place: PlaceInFile): D;
  } | null;
}

/** For `normalise`, and the other parts that return a document. */
export function unchanged<D>(document: D): D {
  return document;
}

/** For `normalise`: a document without a name is called by its key. */
export function withName<D extends { key: string; name: string }>(document: D): D {
  return { ...document, name: document.name || document.key };
}

/** For `withoutEnvironment`. */
export function withoutSettingsIn<D extends { environments: object }>(document: D, environment: string): D {
  if (!Object.hasOwn(document.environments, environment)) return document;
  const others = Object.entries(document.environments).filter(([key]) => key !== environment);
  return { ...document, environments: Object.fromEntries(others) };
}

import { isRecord } from "@/lib/base/json";
import {
  COLLECTIONS,
  type Position,
  type Snapshot,
  type SnapshotPatch,
} from "@/lib/engine/snapshot/snapshot";
import { DimmerClientError, messageOf } from "../common/errors";

// These check only the outer shape. The engine isolates a bad member, so that it cannot break the others.

function malformed(subject: string, problem: string): DimmerClientError {
  return new DimmerClientError("malformed_snapshot", `${subject} is malformed: ${problem}.`);
}

function isMemberList(value: unknown): boolean {
  return Array.isArray(value) && value.every((member) => isRecord(member) && typeof member.key === "string");
}

function isKeyList(value: unknown): boolean {
  return Array.isArray(value) && value.every((key) => typeof key === "string");
}

export function parseJson(
  text: string,
  subject: string,
  parse: (text: string) => unknown = JSON.parse,
): unknown {
  if (!/\S/.test(text)) throw malformed(subject, "it is empty");
  try {
    return parse(text);
  } catch (cause) {
    throw malformed(subject, `it is not JSON (${messageOf(cause).replace(/\s+/g, " ")})`);
  }
}

export function checkPosition(value: unknown, subject: string): Position & Record<string, unknown> {
  if (!isRecord(value)) throw malformed(subject, "it is not an object");
  // The version travels in headers.
  if (typeof value.version !== "string" || !/^[!-~]+$/.test(value.version)) {
    throw malformed(subject, 'it has no "version", as a bootstrap response does');
  }
  if (typeof value.epoch !== "string") throw malformed(subject, '"epoch" is not text');
  if (!Number.isFinite(value.revision)) throw malformed(subject, '"revision" is not a number');
  return value as Position & Record<string, unknown>;
}

export function checkSnapshot(value: unknown, subject: string): Snapshot {
  const snapshot = checkPosition(value, subject);
  if (typeof snapshot.environment !== "string") throw malformed(subject, '"environment" is not text');
  const broken = COLLECTIONS.find((collection) => !isMemberList(snapshot[collection]));
  if (broken) throw malformed(subject, `"${broken}" is not a list of objects with keys`);
  return snapshot as unknown as Snapshot;
}

export function checkPatch(value: unknown, subject: string): SnapshotPatch {
  const patch = checkPosition(value, subject);
  const { baseVersion, put, remove } = patch;
  if (typeof baseVersion !== "string" || !isRecord(put) || !isRecord(remove)) {
    throw malformed(subject, 'it needs "baseVersion", "put" and "remove"');
  }
  const broken = COLLECTIONS.find((name) => !isMemberList(put[name] ?? []) || !isKeyList(remove[name] ?? []));
  if (broken) throw malformed(subject, `its changes to "${broken}" cannot be read`);
  return patch as unknown as SnapshotPatch;
}

import { createHash } from "node:crypto";
import { canonicalJson } from "@/lib/base/json";
import { COLLECTIONS, type SnapshotContent } from "@/lib/engine/snapshot/snapshot";
import type { Edit, Kinds } from "../model/configuration";
import { projectDocument } from "../model/project";
import { createPacer } from "../pacer";

// A snapshot's digest is the sum of its members' hashes, so a change rehashes only what it changed.

const BITS = 128;

function hash(collection: string, member: unknown): bigint {
  if (member === null) return 0n;
  const hex = createHash("sha256").update(collection).update(canonicalJson(member)).digest("hex");
  return BigInt(`0x${hex.slice(0, BITS / 4)}`);
}

export function digestOf(content: SnapshotContent): bigint {
  let digest = hash("environment", content.environment);
  for (const collection of COLLECTIONS)
    for (const member of content[collection]) digest += hash(collection, member);
  return digest;
}

export async function digestAfter(
  kinds: Kinds,
  digest: bigint,
  edits: readonly Edit[],
  environment: string,
): Promise<bigint> {
  const pause = createPacer();
  for (const { kind, before, after } of edits) {
    const collection = kinds[kind].snapshot?.collection;
    if (!collection) continue;
    await pause();
    digest -= hash(collection, projectDocument(kinds, kind, before, environment));
    await pause();
    digest += hash(collection, projectDocument(kinds, kind, after, environment));
  }
  return digest;
}

export function versionOf(digest: bigint): string {
  return BigInt.asUintN(BITS, digest)
    .toString(16)
    .padStart(BITS / 4, "0");
}

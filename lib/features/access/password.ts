import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import { DimmerError } from "@/lib/base/errors";
import { createQueue } from "@/lib/base/queue";
import { MIB } from "@/lib/base/size";
import { defineService, type Runtime } from "@/lib/kernel/runtime/runtime";

/** 32 MiB, three passes. Each hash names its own cost, so raising this locks nobody out. */
const COST = { N: 2 ** 15, r: 8, p: 3 };
const MOST_MEMORY_BYTES = 256 * MIB;
const HASH_BYTES = 32;
const MOST_WAITING = 64;

/** One hash at a time, so that a burst of sign-ins cannot take the threads that compress snapshots. */
const hashQueue = defineService("password-queue", () => {
  const inTurn = createQueue();
  let waiting = 0;
  return (task: () => Promise<Buffer>): Promise<Buffer> => {
    if (waiting >= MOST_WAITING)
      throw new DimmerError("unavailable", "The server is busy. Try again shortly.");
    waiting++;
    return inTurn(task).finally(() => waiting--);
  };
});

function derive(runtime: Runtime, password: string, salt: string, cost: typeof COST): Promise<Buffer> {
  const options = { ...cost, maxmem: MOST_MEMORY_BYTES };
  return hashQueue(runtime)(
    () =>
      new Promise((resolve, reject) =>
        // Keyboards differ in how they compose an accented letter.
        scrypt(password.normalize("NFKC"), salt, HASH_BYTES, options, (error, hash) =>
          error ? reject(error) : resolve(hash),
        ),
      ),
  );
}

function encode(salt: string, hash: Buffer): string {
  return ["scrypt", COST.N, COST.r, COST.p, salt, hash.toString("base64url")].join("$");
}

const NOBODYS_HASH = encode("", Buffer.alloc(HASH_BYTES));

export async function hashPassword(runtime: Runtime, password: string): Promise<string> {
  const salt = randomBytes(16).toString("base64url");
  return encode(salt, await derive(runtime, password, salt, COST));
}

/** Takes as long without a stored hash as with one, so that timing does not tell who has an account. */
export async function verifyPassword(
  runtime: Runtime,
  password: string,
  stored: string | null | undefined,
): Promise<boolean> {
  const [, N, r, p, salt = "", hash = ""] = (stored ?? NOBODYS_HASH).split("$");
  const derived = await derive(runtime, password, salt, { N: Number(N), r: Number(r), p: Number(p) });
  return timingSafeEqual(derived, Buffer.from(hash, "base64url")) && stored != null;
}

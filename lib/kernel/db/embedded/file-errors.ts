import { constants } from "node:os";
import type { Extension, PGlite } from "@electric-sql/pglite";

interface NodeFs {
  tryFSOperation<Result>(operation: () => Result): Result;
}

function nameUnnamedErrors(postgres: PGlite["Module"]): void {
  const files = postgres.NODEFS as unknown as NodeFs;
  const attempt = files.tryFSOperation;
  files.tryFSOperation = (operation) =>
    attempt(() => {
      try {
        return operation();
      } catch (thrown) {
        const error = thrown as NodeJS.ErrnoException;
        if (error.errno === -constants.errno.EDQUOT) error.code = "ENOSPC";
        else if (error.code?.startsWith("Unknown system error")) error.code = "EIO";
        throw error;
      }
    });
}

/**
 * Node has no name for some errors, such as an exceeded quota or a stale NFS handle. PGlite translates errors by
 * name, and would tell PostgreSQL that such a write had succeeded.
 */
export const fileErrors: Extension = {
  name: "file-errors",
  setup: async (_engine, options: { preRun?: unknown[] }) => ({
    emscriptenOpts: { ...options, preRun: [...(options.preRun ?? []), nameUnnamedErrors] },
  }),
};

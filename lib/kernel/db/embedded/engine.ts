import { PGlite } from "@electric-sql/pglite";
import { fileErrors } from "./file-errors";

/** How PGlite's build of PostgreSQL leaves its main loop after an ordinary SQL error. */
const SQL_ERROR_STATUS = 100;

const SETTINGS = [
  // A checkpoint then deletes old WAL files, so their number tells how much was written since the last one.
  "wal_recycle=off",
  // Recovery on a nearly full disk must not need 16 MB for a new WAL file. Set back once it is over.
  "wal_init_zero=off",
];

/**
 * Starts PostgreSQL on this thread. After a fatal error PGlite would call its main loop again for ever, so
 * `onCrash` has to end the thread.
 */
export async function startEngine(directory: string, onCrash: (cause: string) => never): Promise<PGlite> {
  let lastWords: string | undefined;
  const crash = (error: unknown): never => onCrash(lastWords ?? (error as Error).message);

  const engine = await PGlite.create(directory, {
    startParams: [...PGlite.defaultStartParams, ...SETTINGS.flatMap((setting) => ["-c", setting])],
    extensions: { fileErrors },
    onStderr(line) {
      lastWords ??= /^\S+ \S+ UTC \[\d+\] (?:PANIC|FATAL): +(.*)/.exec(line)?.[1];
      return false;
    },
  }).catch(crash);

  const { Module: postgres } = engine;
  for (const name of ["_PostgresMainLoopOnce", "_PostgresMainLongJmp"] as const) {
    const run = postgres[name];
    postgres[name] = () => {
      try {
        run();
      } catch (error) {
        throw (error as { status?: number }).status === SQL_ERROR_STATUS ? error : crash(error);
      }
    };
  }
  await engine.exec("set wal_init_zero = on");
  return engine;
}

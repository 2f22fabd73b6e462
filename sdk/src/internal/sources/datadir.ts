import { unwatchFile, watchFile } from "node:fs";
import { basename } from "node:path";
import { createQueue } from "@/lib/base/queue";
import { parseDefinitionsJson } from "@/lib/base/text/exact-json";
import { DimmerClientError, handled, toClientError } from "../common/errors";
import type { DatadirOrigin } from "../common/settings";
import type { ClientParts } from "../store/client-parts";
import { readSnapshotFile } from "./snapshot-file";
import type { Source } from "./source";

const DEBOUNCE_MS = 200;

/** Shorter than the debounce, so that a file still being written keeps putting the reload off. */
const STAT_INTERVAL_MS = 100;

/** People edit this file, and leave the quotes off long ids. One bad variant must not hold up a kill beside it. */
const parseEdited = (text: string): unknown => parseDefinitionsJson(text, "round");

/** Serves the file that `dimmer pull` wrote for one environment. */
export class DatadirSource implements Source {
  private stopped = false;
  private debounce: NodeJS.Timeout | undefined;
  private readonly inTurn = createQueue();

  constructor(
    private readonly origin: DatadirOrigin,
    private readonly parts: ClientParts,
  ) {}

  start(): void {
    handled(this.refresh());
    if (!this.origin.autoReload) return;
    // Unlike `watch`, `watchFile` follows the path and not the inode, so it sees a rename or a swapped symlink
    // anywhere along it, and works on network and container mounts.
    watchFile(this.origin.file, { persistent: false, interval: STAT_INTERVAL_MS }, this.reloadSoon);
    // Covers a write that falls between the first read and the watcher's first look.
    this.reloadSoon();
  }

  /** One read at a time, so that a slow one cannot land after a later one. */
  refresh(): Promise<void> {
    return this.inTurn(() => this.load());
  }

  async stop(): Promise<void> {
    this.stopped = true;
    clearTimeout(this.debounce);
    unwatchFile(this.origin.file, this.reloadSoon);
  }

  isHopeless(): boolean {
    return true;
  }

  private readonly reloadSoon = (): void => {
    clearTimeout(this.debounce);
    this.debounce = setTimeout(() => handled(this.refresh()), DEBOUNCE_MS).unref();
  };

  private async load(): Promise<void> {
    const { store, status } = this.parts;
    const { file } = this.origin;
    try {
      const snapshot = await readSnapshotFile(file, parseEdited);
      if (!snapshot)
        throw new DimmerClientError("configuration", `There is no ${file}: \`dimmer pull\` writes it.`);
      if (this.stopped) return;
      if (`${snapshot.environment}.json` !== basename(file))
        this.parts.diagnostics.warnOnce(
          `${file} holds the flags of the environment "${snapshot.environment}".`,
        );
      store.replace(snapshot, "datadir");
      status.succeeded("connected");
    } catch (cause) {
      const error = toClientError(cause);
      status.failed(error);
      throw error;
    }
  }
}

import type { Diagnostics } from "../common/diagnostics";
import type { Settings } from "../common/settings";
import type { Status } from "../common/status";
import type { SnapshotStore } from "./store";

/** What the parts of one client share. */
export interface ClientParts {
  settings: Settings;
  store: SnapshotStore;
  status: Status;
  diagnostics: Diagnostics;
}

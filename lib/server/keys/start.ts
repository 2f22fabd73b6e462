import type { Runtime } from "../runtime/runtime";
import { keyring } from "./keyring";

export async function startKeys(runtime: Runtime): Promise<void> {
  await keyring(runtime).refresh();
}

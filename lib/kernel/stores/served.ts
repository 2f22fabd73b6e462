import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { compileSnapshot } from "@/lib/engine/compile/compile";
import type { Position, Snapshot } from "@/lib/engine/snapshot/snapshot";
import type { Engine } from "@/lib/engine/types";
import { servedContent } from "../model/in-use";
import { encodeJson } from "../paced-json";
import { versionOf } from "./digest";
import type { ConfigState } from "./head";

/** One environment at one revision. Each form of it is made on first use, and once. */
export class ServedSnapshot {
  readonly position: Position;
  readonly etag: string;
  #json?: Buffer;
  #encoding?: Promise<Buffer>;
  #gzip?: Promise<Buffer>;

  constructor(
    readonly environment: string,
    private readonly state: ConfigState,
    readonly digest: bigint,
    /** The engine, if it has been compiled yet. */
    public compiled?: Engine,
  ) {
    this.position = { version: versionOf(digest), epoch: state.timeline, revision: state.revision };
    this.etag = `"${this.position.version}"`;
  }

  get engine(): Engine {
    return (this.compiled ??= compileSnapshot(this.toSnapshot()));
  }

  toSnapshot(): Snapshot {
    return { ...this.position, ...servedContent(this.state.configuration, this.environment) };
  }

  json(): Buffer {
    return (this.#json ??= Buffer.from(JSON.stringify(this.toSnapshot())));
  }

  /** `json()`, for a reader that can wait: a large snapshot is then written in slices. */
  async pacedJson(): Promise<Buffer> {
    return (this.#json ??= await (this.#encoding ??= encodeJson(this.toSnapshot())));
  }

  gzip(): Promise<Buffer> {
    return (this.#gzip ??= this.pacedJson().then(promisify(gzip)));
  }
}

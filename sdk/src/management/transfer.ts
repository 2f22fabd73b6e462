import type { ExportFormat, ImportOptions, ImportReport } from "@/lib/features/transfer/model";
import type { WriteOptions } from "./collection";
import type { Http } from "./http";

export interface TransferApi {
  /** Flags, segments, holdouts, loggers and groups, as the text of a file. */
  export(options?: { format?: ExportFormat }): Promise<string>;
  /** What importing a Dimmer, Unleash or flagd file would change. */
  previewImport(content: string, options?: ImportOptions): Promise<ImportReport>;
  /** Applies all of a file or none. With a preview's `fingerprint`, it applies only that difference. */
  import(
    content: string,
    options?: ImportOptions & WriteOptions & { fingerprint?: string },
  ): Promise<ImportReport>;
}

export function transferApi(http: Http): TransferApi {
  const send = async (path: string[], body: string, options: object = {}): Promise<ImportReport> =>
    (await http.json<{ meta: ImportReport }>({ method: "POST", path, query: { ...options }, body }, "meta"))
      .meta;
  return {
    export: (options) => http.text({ path: ["export"], query: options }),
    previewImport: (content, options) => send(["import", "preview"], content, options),
    import: (content, options) => send(["import"], content, options),
  };
}

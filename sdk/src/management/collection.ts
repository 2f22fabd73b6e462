import { LIMITS } from "@/lib/base/limits";
import { checkedBody } from "./body";
import type { Call, Http } from "./http";

export interface WriteOptions {
  /** Why, for the history. */
  comment?: string;
}

export interface ListOptions {
  /** The resource's `filter[…]` parameters, such as `{ tag: "payments" }`. */
  filter?: Record<string, string | number | boolean | undefined>;
  /** Fields, each with `-` before it for descending order: `"-updated_at,key"`. */
  sort?: string;
}

export interface Readable<Item> {
  /** By id or, where the resource has one, by key. */
  get(id: string): Promise<Item>;
  /** Every match, from all pages. */
  list(options?: ListOptions): Promise<Item[]>;
  /** Like `list`, but fetches each page only when the loop reaches it. */
  iterate(options?: ListOptions): AsyncGenerator<Item>;
}

export interface Creatable<Item, Input> {
  create(input: Input, options?: WriteOptions): Promise<Item>;
}

export interface Savable<Item> {
  /** Replaces the resource with one that was read and then edited. If it has changed since, that is a `conflict`. */
  save(item: Item, options?: WriteOptions): Promise<Item>;
}

export interface Deletable {
  delete(id: string, options?: WriteOptions): Promise<void>;
}

export type Collection<Item, Input, Created = Item> = Readable<Item> &
  Creatable<Created, Input> &
  Savable<Item> &
  Deletable;

export interface Endpoint<Item, Input, Created> {
  readable: Readable<Item>;
  all: Collection<Item, Input, Created>;
  act<Result = Item>(id: string, action: string, meta?: object): Promise<Result>;
}

interface ResourceObject {
  id: string;
  attributes?: object;
}

interface Page {
  data: ResourceObject[];
  meta?: { pagination?: { total_pages: number } };
}

/** One JSON:API resource. An item is its `id` and its attributes, under their names in the API. */
export function endpoint<Item extends { id: string }, Input extends object = never, Created = Item>(
  http: Http,
  path: string,
  type: string,
): Endpoint<Item, Input, Created> {
  const flatten = <Result>({ id, attributes }: ResourceObject): Result => ({ id, ...attributes }) as Result;
  const one = async <Result = Item>(call: Call): Promise<Result> =>
    flatten((await http.json<{ data: ResourceObject }>(call, "data")).data);
  const document = ({ id, ...attributes }: { id?: string }, meta?: WriteOptions): object =>
    checkedBody({ data: { type, id, attributes }, meta });

  async function* iterate({ filter = {}, sort }: ListOptions = {}): AsyncGenerator<Item> {
    const filters = Object.fromEntries(
      Object.entries(filter).map(([name, value]) => [`filter[${name}]`, value]),
    );
    // Something created meanwhile pushes the last item of one page onto the next.
    const seen = new Set<string>();
    for (let number = 1, pages = 1; number <= pages; number += 1) {
      const query = { ...filters, sort, "page[number]": number, "page[size]": LIMITS.pageSize };
      const { data, meta } = await http.json<Page>({ path: [path], query }, "data");
      pages = meta?.pagination?.total_pages ?? 1;
      for (const resource of data) {
        if (!seen.has(resource.id)) yield flatten<Item>(resource);
        seen.add(resource.id);
      }
    }
  }

  const readable: Readable<Item> = {
    get: (id) => one({ path: [path, id] }),
    iterate,
    async list(options) {
      const items: Item[] = [];
      for await (const item of iterate(options)) items.push(item);
      return items;
    },
  };

  return {
    readable,
    all: {
      ...readable,
      create: async (input, options) => one({ method: "POST", path: [path], body: document(input, options) }),
      save: async (item, options) =>
        one({ method: "PUT", path: [path, item.id], body: document(item, options) }),
      delete: async (id, options) =>
        void (await http.text({ method: "DELETE", path: [path, id], query: { ...options } })),
    },
    act: (id, action, meta = {}) =>
      one({ method: "POST", path: [path, id, "actions", action], body: { meta } }),
  };
}

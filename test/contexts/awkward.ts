import { createRequire } from "node:module";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { installLocked } from "@/scripts/locked-packages.mjs";
import { inSegment, when } from "../engine/builders";

const load = createRequire(join(installLocked("test/packages/values"), "index.js"));
const { Schema, Types, model, mongo } = load("mongoose");
const Decimal = load("decimal.js");

export const OBJECT_ID = "507f1f77bcf86cd799439011";
export const LONG_ID = "1234567890123456789";
/** What `LONG_ID` becomes as a JavaScript number. It is someone else's id. */
export const NEIGHBOUR = "1234567890123456800";

export const SEGMENTS = { recent: [when("user.created", "after", "2020-01-01")] };

/** The one rule of each flag. */
export const RULES = {
  listed: { conditions: [when("user.key", "in", [OBJECT_ID, LONG_ID, "u1"])] },
  neighbour: { conditions: [when("user.key", "eq", NEIGHBOUR)] },
  unblocked: { conditions: [when("user.key", "not_in", [LONG_ID])] },
  bucketed: { rolloutPercentage: 99.99 },
  half: { rolloutPercentage: 50 },
  allowed: { conditions: [when("user.country", "not_in", ["XX"])] },
  recent: { conditions: SEGMENTS.recent },
  "not-recent": { conditions: [when("user.created", "after", "2020-01-01", { negate: true })] },
  "outside-recent": { conditions: [{ ...inSegment("recent"), negate: true }] },
  "this-year": { conditions: [when("user.created", "starts_with", "2024-")] },
  current: { conditions: [when("user.version", "semver_gte", "1.10.0")] },
  outdated: { conditions: [when("user.version", "semver_gte", "1.10.0", { negate: true })] },
  shop: { conditions: [when("user.app.name", "eq", "shop")] },
  beta: { conditions: [when("user.tags", "in", ["beta", OBJECT_ID])] },
  rich: { conditions: [when("user.balance", "gt", 100)] },
  poor: { conditions: [when("user.balance", "gt", 100, { negate: true })] },
  secure: { conditions: [when("user.site", "starts_with", "https://")] },
  "logic-listed": { logic: { in: [{ var: "user.key" }, [OBJECT_ID, LONG_ID, "u1"]] } },
  "logic-neighbour": { logic: { "==": [{ var: "user.key" }, NEIGHBOUR] } },
  "logic-later": { logic: { ">": [{ var: "user.key" }, "999999999999999999"] } },
  "logic-allowed": { logic: { "!=": [{ var: "user.country" }, "XX"] } },
  "logic-beta": { logic: { some: [{ var: "user.tags" }, { in: [{ var: "" }, ["beta", OBJECT_ID]] }] } },
};

type Key = keyof typeof RULES;

export interface Awkward {
  name: string;
  context: any;
  /** The same context as a program in another language sends it. */
  json?: string;
  on?: Key[];
  off?: Key[];
  warning?: RegExp;
  /** It is no object, so it cannot be signed, sent as it is or reported. */
  malformed?: true;
  /** Rules read its getters, which a signed context leaves out. */
  hasGetters?: true;
}

const User = model(
  "User",
  new Schema({
    key: Schema.Types.ObjectId,
    country: String,
    created: Date,
    balance: Schema.Types.Decimal128,
    tags: [Schema.Types.ObjectId],
    app: Map,
  }),
);
const Visit = model("Visit", new Schema({ user: { key: String, country: String } }));

class Entity {
  #key = "u1";
  get key() {
    return this.#key;
  }
}

class Person extends Entity {
  get country() {
    return "XX";
  }
  get self() {
    return this;
  }
  get twin() {
    return new Person();
  }
  get session(): never {
    throw new Error("not loaded");
  }
}

class Request {
  get user() {
    return new Person();
  }
}

function fail(): never {
  throw new Error("no");
}

const user = (attributes: object) => ({ user: { key: "u1", ...attributes } });
const LISTED: Key[] = ["listed", "logic-listed", "bucketed"];
const ALLOWED: Key[] = ["allowed", "logic-allowed"];
const NOT_RECENT: Key[] = ["not-recent", "outside-recent"];
const NEIGHBOURS: Key[] = ["neighbour", "logic-neighbour"];
const LONG: Partial<Awkward> = {
  json: `{"user":{"key":${LONG_ID}}}`,
  on: [...LISTED, "logic-later"],
  off: [...NEIGHBOURS, "unblocked"],
};

export const AWKWARD: Awkward[] = [
  {
    name: "nothing awkward",
    context: user({ country: "NZ", created: "2019-01-01", version: "1.9.0", balance: 5 }),
    on: [...LISTED, ...ALLOWED, ...NOT_RECENT, "unblocked", "outdated", "poor"],
  },
  {
    name: "an ObjectId",
    context: { user: { key: new Types.ObjectId(OBJECT_ID) } },
    json: `{"user":{"key":"${OBJECT_ID}"}}`,
    on: LISTED,
  },
  {
    name: "Extended JSON",
    context: { user: { key: { $oid: OBJECT_ID }, created: { $date: "2024-01-01T00:00:00Z" } } },
    on: [...LISTED, "recent"],
  },
  {
    name: "a mongoose document",
    context: {
      user: new User({
        key: OBJECT_ID,
        country: "XX",
        created: "2024-01-01",
        balance: "100.5",
        tags: [OBJECT_ID],
        app: { name: "shop" },
      }),
    },
    on: [...LISTED, "recent", "rich", "beta", "logic-beta", "shop"],
    off: ALLOWED,
  },
  {
    name: "a mongoose document as the context",
    context: new Visit({ user: { key: "u1", country: "XX" } }),
    on: LISTED,
    off: ALLOWED,
  },
  {
    name: "a class with getters",
    context: { user: new Person() },
    hasGetters: true,
    on: LISTED,
    off: ALLOWED,
  },
  {
    name: "a class with getters as the context",
    context: new Request(),
    hasGetters: true,
    on: LISTED,
    off: ALLOWED,
  },
  {
    name: "a plain object with toJSON",
    context: { user: { country: "NZ", toJSON: () => ({ key: "u1", country: "XX" }) } },
    on: LISTED,
    off: ALLOWED,
  },
  {
    name: "objects of another realm",
    context: runInNewContext(
      '({ user: { key: "u1", created: new Date(1.72e12), tags: new Set(["beta"]) } })',
    ),
    on: [...LISTED, "recent", "beta"],
  },
  {
    name: "no prototype",
    context: { user: Object.assign(Object.create(null), { key: "u1", country: "XX" }) },
    on: LISTED,
    off: ALLOWED,
  },
  {
    name: "Maps",
    context: new Map([
      [
        "user",
        new Map([
          ["key", "u1"],
          ["country", "XX"],
        ]),
      ],
    ]),
    on: LISTED,
    off: ALLOWED,
  },
  { name: "a Set", context: user({ tags: new Set(["beta"]) }), on: ["beta", "logic-beta"] },
  {
    name: "a Date and a URL",
    context: user({ created: new Date("2024-05-01"), site: new URL("https://example.com") }),
    on: ["recent", "this-year", "secure"],
  },
  { name: "a Decimal", context: user({ balance: new Decimal("1e25") }), on: ["rich"], off: ["poor"] },
  {
    name: "boxed values",
    context: user({ key: Object("u1"), country: Object("XX"), balance: Object(101) }),
    on: [...LISTED, "rich"],
    off: ALLOWED,
  },
  { name: "a BigInt", context: { user: { key: BigInt(LONG_ID) } }, ...LONG },
  { name: "a bson Long", context: { user: { key: mongo.Long.fromString(LONG_ID) } }, ...LONG },
  {
    name: "the neighbour",
    context: { user: { key: BigInt(NEIGHBOUR) } },
    json: `{"user":{"key":${NEIGHBOUR}}}`,
    on: [...NEIGHBOURS, "unblocked"],
    off: ["listed"],
  },
  {
    name: "a rounded number",
    context: { user: { key: Number(LONG_ID) } },
    json: '{"user":{"key":1.2345678901234568E18}}',
    on: ["bucketed"],
    off: [...NEIGHBOURS, "listed", "unblocked"],
    warning: /user\.key is a number past 2\^53/,
  },
  {
    name: "a Buffer",
    context: { user: { key: Buffer.from("u1") } },
    off: [...LISTED, "unblocked"],
    warning: /user\.key is not text/,
  },
  {
    name: "a toJSON that throws",
    context: { user: { key: "u1", toJSON: fail } },
    off: [...LISTED, ...ALLOWED],
    warning: /cannot be read/,
  },
  {
    name: "a getter that throws",
    context: { user: Object.defineProperty({ key: "u1" }, "country", { get: fail, enumerable: true }) },
    on: LISTED,
    off: ALLOWED,
    warning: /cannot be read/,
  },
  {
    name: "a promise",
    context: { user: Promise.resolve({ key: "u1", country: "XX" }) },
    off: ALLOWED,
    warning: /a promise/,
  },
  {
    name: "a list",
    context: [user({ country: "XX" })],
    off: [...LISTED, ...ALLOWED],
    warning: /context is a list/,
    malformed: true,
  },
  ...["2024-01-01T10:00:00", "2024-01-01 10:00:00+00", "2024-01-01T10:00:00+0000"].map(
    (created): Awkward => ({ name: created, context: user({ created }), on: ["recent"], off: NOT_RECENT }),
  ),
  {
    name: "30 February",
    context: user({ created: "2024-02-30" }),
    off: ["recent", ...NOT_RECENT],
    warning: /user\.created is not a time/,
  },
  {
    name: "an invalid Date and NaN",
    context: user({ created: new Date(NaN), balance: NaN }),
    off: ["recent", ...NOT_RECENT, "rich", "poor"],
    warning: /user\.balance is not a number/,
  },
  {
    name: "epoch seconds",
    context: user({ created: 1_704_103_200 }),
    off: ["recent", ...NOT_RECENT],
    warning: /user\.created looks like seconds/,
  },
  ...["1.10.0.1234", "2024.01.15"].map((version): Awkward => ({
    name: version,
    context: user({ version }),
    on: ["current"],
    off: ["outdated"],
  })),
  {
    name: "no version",
    context: user({ version: "2.x" }),
    off: ["current", "outdated"],
    warning: /user\.version is not a version/,
  },
  { name: "a key with a dot", context: user({ "app.name": "shop" }), on: ["shop"] },
  {
    name: "an id in the wrong place",
    context: { user: { id: "u1" } },
    off: ["bucketed"],
    warning: /no id in distinctId or targetingKey or user\.key/,
  },
];

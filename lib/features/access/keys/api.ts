import { z } from "zod";
import { choiceFilter } from "@/lib/http/jsonapi/choice-filter";
import { memoryList } from "@/lib/http/jsonapi/list";
import { defineResource } from "@/lib/http/jsonapi/resource";
import { callerOf } from "@/lib/http/router/authenticate";
import { keyTypeSchema, newKeySchema } from "../model/key";
import { createKey } from "./create";
import { getKey, listKeys } from "./read";
import { deleteKey, revokeKey } from "./revoke";
import { endGrace, rotateKey } from "./rotate";
import { updateKey } from "./update";
import { KEY_STATUSES, type KeyView } from "./view";

const time = z.iso.datetime();

export const apiKeysResource = defineResource<KeyView>({
  path: "api-keys",
  type: "api_key",
  fields: newKeySchema.extend({
    secret: z
      .string()
      .optional()
      .describe("The secret. Only the answers to a creation and a rotation have it."),
    status: z.enum(KEY_STATUSES),
    prefix: z.string(),
    lastFour: z.string(),
    createdBy: z.string(),
    createdAt: time,
    rotatedAt: time.nullable(),
    revokedAt: time.nullable(),
    lastUsedAt: time.nullable(),
    graceEndsAt: time.nullable().describe("During a rotation, when the old secret stops working."),
    oldSecretLastUsedAt: time.nullable(),
    version: z.int(),
  }),
  rename: { type: "key_type", secret: "key" },
  present: (key) => ({ ...key }),
  list: memoryList<KeyView>({
    role: listKeys.role,
    items: (request) => listKeys(callerOf(request), {}),
    filters: {
      key_type: choiceFilter("key_type", keyTypeSchema.options, (key) => key.type),
      status: choiceFilter("status", KEY_STATUSES, (key) => key.status),
      environment: (environment) => (key) => key.environment === environment,
    },
    sorts: {
      created_at: (key) => key.createdAt,
      name: (key) => key.name,
      last_used_at: (key) => key.lastUsedAt ?? "",
    },
  }),
  get: getKey,
  create: createKey,
  replace: updateKey,
  remove: deleteKey,
  actions: { rotate: rotateKey, "end-grace": endGrace, revoke: revokeKey },
});

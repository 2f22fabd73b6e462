import { z } from "zod";
import { memoryList } from "@/lib/http/jsonapi/list";
import { defineResource } from "@/lib/http/jsonapi/resource";
import { callerOf } from "@/lib/http/router/authenticate";
import type { SigningView } from "./store";
import {
  createSigningSecret,
  deleteSigningSecret,
  endSigningGrace,
  getSigningSecret,
  listSigningSecrets,
  rotateSigningSecret,
} from "./verbs";

const time = z.iso.datetime();

export const signingSecretsResource = defineResource<SigningView>({
  path: "signing-secrets",
  type: "signing_secret",
  fields: createSigningSecret.input.extend({
    secret: z.string().optional().describe("Only the answers to a creation and a rotation have it."),
    lastFour: z.string(),
    createdAt: time,
    rotatedAt: time.nullable(),
    graceEndsAt: time.nullable().describe("During a rotation, when the old secret stops working."),
    version: z.int(),
  }),
  present: (view) => ({ id: view.environment, ...view }),
  list: memoryList<SigningView>({
    role: listSigningSecrets.role,
    items: (request) => listSigningSecrets(callerOf(request), {}),
    sorts: { environment: ({ environment }) => environment },
  }),
  get: getSigningSecret,
  create: createSigningSecret,
  idField: "environment",
  remove: deleteSigningSecret,
  actions: { rotate: rotateSigningSecret, "end-grace": endSigningGrace },
});

/** Browsers evaluate through OFREP: see `browserContext`. */

import { META_FIELDS, presentDocument } from "@/lib/http/jsonapi/documents";
import { memoryList } from "@/lib/http/jsonapi/list";
import { defineResource } from "@/lib/http/jsonapi/resource";
import { callerOf } from "@/lib/http/router/authenticate";
import { endBoost, extendBoost, getBoost, listBoosts, replaceBoost, startBoost } from "../boosts/verbs";
import { boostFields, type Boost } from "../model/schema";

const equals = (field: keyof Boost) => (text: string) => (boost: Boost) => boost[field] === text;

export const boosts = defineResource<Boost>({
  path: "boosts",
  type: "boost",
  fields: boostFields.omit({ key: true }).extend(META_FIELDS),
  present(boost, request) {
    const { key, ...fields } = presentDocument(boost, request);
    return { ...fields, id: key, instance: boost.instance ?? null };
  },
  list: memoryList<Boost>({
    items: (request) => listBoosts(callerOf(request), {}),
    filters: {
      environment: equals("environment"),
      logger: equals("logger"),
      group: equals("group"),
      service: equals("service"),
      instance: equals("instance"),
    },
    sorts: { expires_at: (boost) => boost.expiresAt, id: (boost) => boost.key },
  }),
  get: getBoost,
  create: startBoost,
  replace: replaceBoost,
  remove: endBoost,
  actions: { extend: extendBoost },
});

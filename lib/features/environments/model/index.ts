import { settingChange, switchChange, textChange } from "@/lib/engine/describe/differences";
import { environmentSchema, type Environment } from "@/lib/kernel/model/environment";
import { unchanged, withName, type KindDeclaration } from "@/lib/kernel/model/kind";
import { shape } from "@/lib/kernel/model/schema-version";

export { PRODUCTION_COLOR, shownColor } from "./color";

const environment: KindDeclaration<Environment> = {
  schema: environmentSchema,
  normalise: withName,
  unsetEnvironment: null,
  blank: null,
  firstVersion: shape("key name color position protected"),
  guard: null,
  withoutEnvironment: unchanged,
  references: () => [],
  parts: null,
  archive: null,
  shared: false,
  describeChanges: (before, after) => [
    ...switchChange(
      before.protected,
      after.protected,
      "changes now need approval",
      "changes no longer need approval",
    ),
    ...textChange("the name", before.name, after.name),
    ...settingChange("the colour", before.color, after.color),
    ...settingChange("the position", String(before.position), String(after.position)),
  ],
  describeContents: (created) => (created.protected ? ["changes need approval"] : []),
  unnamed: null,
  snapshot: null,
  // Only admins may change one, and no service sees it.
  approval: { isHarmless: () => true },
  // An export lists the keys of those in use, and nothing else of them.
  file: null,
};

export const ENVIRONMENT_KINDS = { environment };

import * as approvals from "./approvals/actions";
import * as audit from "./audit/actions";
import * as boosts from "./boosts/actions";
import * as contexts from "./contexts/actions";
import * as environments from "./environments/actions";
import * as flags from "./flags/actions";
import * as groups from "./groups/actions";
import * as holdouts from "./holdouts/actions";
import * as keys from "./api-keys/actions";
import * as loggers from "./loggers/actions";
import * as people from "./people/actions";
import * as schedules from "./schedules/actions";
import * as segments from "./segments/actions";
import * as signing from "./signing/actions";
import * as transfer from "./transfer/actions";
import * as webhooks from "./webhooks/actions";

/** Every server action of the dashboard. They are copied, as a module object cannot cross to the browser. */
export const ACTIONS = {
  approvals: { ...approvals },
  audit: { ...audit },
  boosts: { ...boosts },
  contexts: { ...contexts },
  environments: { ...environments },
  flags: { ...flags },
  groups: { ...groups },
  holdouts: { ...holdouts },
  keys: { ...keys },
  loggers: { ...loggers },
  people: { ...people },
  schedules: { ...schedules },
  segments: { ...segments },
  signing: { ...signing },
  transfer: { ...transfer },
  webhooks: { ...webhooks },
};

export type Actions = typeof ACTIONS;

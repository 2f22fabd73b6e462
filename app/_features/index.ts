import * as access from "./access/actions";
import * as approvals from "./approvals/actions";
import * as environments from "./environments/actions";
import * as flags from "./flags/actions";
import * as history from "./history/actions";
import * as insight from "./insight/actions";
import * as levels from "./levels/actions";
import * as schedules from "./schedules/actions";
import * as transfer from "./transfer/actions";
import * as webhooks from "./webhooks/actions";

/** Every server action. The dashboard's layout hands them to the components. */
export const ACTIONS = {
  ...access,
  ...approvals,
  ...environments,
  ...flags,
  ...history,
  ...insight,
  ...levels,
  ...schedules,
  ...transfer,
  ...webhooks,
};

declare module "@/components/data/action" {
  interface Register {
    actions: typeof ACTIONS;
  }
}

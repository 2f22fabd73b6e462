import * as approvals from "./approvals/queries";
import * as audit from "./audit/queries";
import * as boosts from "./boosts/queries";
import * as contexts from "./contexts/queries";
import * as environments from "./environments/queries";
import * as evaluator from "./evaluator/queries";
import * as flags from "./flags/queries";
import * as groups from "./groups/queries";
import * as holdouts from "./holdouts/queries";
import * as home from "./home/queries";
import * as insight from "./insight/queries";
import * as keys from "./api-keys/queries";
import * as loggers from "./loggers/queries";
import * as people from "./people/queries";
import * as schedules from "./schedules/queries";
import * as segments from "./segments/queries";
import * as services from "./services/queries";
import * as shell from "./shell/queries";
import * as signing from "./signing/queries";
import * as transfer from "./transfer/queries";
import * as webhooks from "./webhooks/queries";

/** Everything that the dashboard reads, by capability. */
export const QUERIES = {
  approvals,
  audit,
  boosts,
  contexts,
  environments,
  evaluator,
  flags,
  groups,
  holdouts,
  home,
  insight,
  keys,
  loggers,
  people,
  schedules,
  segments,
  services,
  shell,
  signing,
  transfer,
  webhooks,
};

export type Queries = typeof QUERIES;

import type { Metadata } from "next";
import { PlainKill, PlainKillSearch } from "@/components/flags/plain-kill";
import { listFlags } from "@/lib/features/flags";
import { latestConfiguration } from "@/lib/kernel/runtime/find";
import { plainRoute } from "../plain-route";

const TITLE = "Kill a flag";
const FLAGS_SHOWN = 20;

export const metadata: Metadata = { title: TITLE };

export default plainRoute(TITLE, async (caller, state) => {
  const { flag: key = "", q = "" } = state.values;
  const flag = (await latestConfiguration(caller.scope)).flag.get(key);
  if (flag) return <PlainKill flag={flag} state={state} />;
  // The flag that was changed last is the likeliest cause.
  const search = { environment: state.environment?.key ?? "", q, sort: "changed", pageSize: FLAGS_SHOWN };
  return <PlainKillSearch found={await listFlags(caller, search)} state={state} />;
});

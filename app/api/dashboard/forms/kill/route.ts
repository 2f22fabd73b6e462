import { plainFormRoute } from "@/app/plain-form";
import { currentCaller } from "@/app/session";
import { killHref } from "@/components/links/plain-hrefs";
import { LIMITS } from "@/lib/base/limits";
import { truncate } from "@/lib/base/text/format";
import { killFlag } from "@/lib/features/flags";

export const POST = plainFormRoute({
  page: "/kill",
  kept: ["flag", "env", "reason"],
  blames: { environment: "env" },
  async submit({ flag = "", env = "", reason = "" }) {
    const comment = truncate(reason, LIMITS.commentLength);
    const { value } = await killFlag(await currentCaller(), { id: flag, environment: env }, { comment });
    return killHref(env, value.key);
  },
});

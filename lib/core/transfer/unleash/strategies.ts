import { EVERYONE, Inexact, NOBODY, when, type Match } from "../foreign/match";
import { oneOf } from "./constraints";
import type { Strategy } from "./file";

/** Who a strategy itself lets in, before its constraints. */
export interface Gate {
  match: Match;
  /** Set when only a share gets in. */
  rollout?: { percentage: number; stickiness: string; groupId: string };
}

export function parameter({ parameters }: Strategy, name: string): string {
  const value = parameters[name];
  return typeof value === "string" || typeof value === "number" ? String(value) : "";
}

function listParameter(strategy: Strategy, name: string): string[] {
  return parameter(strategy, name)
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);
}

function rollout(strategy: Strategy, percentageName: string, stickiness: string): Gate {
  const text = parameter(strategy, percentageName);
  const percentage = Number(text);
  if (text === "" || Number.isNaN(percentage)) throw new Inexact(`Its rollout of "${text}" is not a number.`);
  // Unleash has 100 buckets, so a fraction of a percent adds nobody.
  if (percentage < 1) return { match: NOBODY };
  if (percentage >= 100)
    return {
      match: stickiness === "default" || stickiness === "random" ? EVERYONE : when(stickiness, "is_set"),
    };
  if (stickiness === "random")
    throw new Inexact("It rolls out at random on each check. Here a rollout always sticks to an id.");
  return {
    match: EVERYONE,
    rollout: { percentage: Math.floor(percentage), stickiness, groupId: parameter(strategy, "groupId") },
  };
}

function remoteAddress(strategy: Strategy): Gate {
  const ranges = listParameter(strategy, "IPs");
  if (ranges.some((range) => range.includes(":") && range.includes("/")))
    throw new Inexact(
      "Its remoteAddress strategy lists an IPv6 range, which Unleash's Node SDK never matches.",
    );
  return { match: oneOf("remoteAddress", ranges, "in_cidr") };
}

export function translateStrategy(strategy: Strategy): Gate {
  const name = strategy.name ?? strategy.strategyName;
  switch (name) {
    case "default":
      return { match: EVERYONE };
    case "userWithId":
      return { match: oneOf("userId", listParameter(strategy, "userIds")) };
    case "remoteAddress":
      return remoteAddress(strategy);
    case "flexibleRollout":
      return rollout(strategy, "rollout", parameter(strategy, "stickiness") || "default");
    case "gradualRolloutUserId":
      return rollout(strategy, "percentage", "userId");
    case "gradualRolloutSessionId":
      return rollout(strategy, "percentage", "sessionId");
    case "gradualRolloutRandom":
      return rollout(strategy, "percentage", "random");
    case "applicationHostname":
      throw new Inexact(
        "Its applicationHostname strategy reads the machine's name, which no context here holds.",
      );
    default:
      throw new Inexact(`It uses the custom strategy "${name ?? ""}", whose code is not in the file.`);
  }
}

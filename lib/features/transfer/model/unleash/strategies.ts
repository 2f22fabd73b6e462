import { DEFAULT_STICKINESS } from "@/lib/engine/bucketing/unleash";
import { parseRange } from "@/lib/engine/conditions/cidr";
import { EVERYONE, Inexact, NOBODY, type Alternatives } from "../foreign/match";
import { fieldAmong, whenField } from "./constraints";
import type { Strategy } from "./file";

export interface Rollout {
  percentage: number;
  stickiness: string;
  group: string;
}

/** Who a strategy itself lets in, before its constraints. */
export interface StrategyReach {
  match: Alternatives;
  /** Set at 0% and 100% too, so that changing the percentage here reaches whom it would in Unleash. */
  rollout?: Rollout;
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

function rollout(strategy: Strategy, percentageName: string, stickiness: string): StrategyReach {
  const text = parameter(strategy, percentageName);
  const number = Number(text);
  if (text === "" || Number.isNaN(number)) throw new Inexact(`Its rollout of "${text}" is not a number.`);
  // Unleash has 100 buckets, so a fraction of a percent adds nobody.
  const percentage = Math.min(100, Math.max(0, Math.floor(number)));
  if (stickiness === "random") {
    if (percentage === 0 || percentage === 100) return { match: percentage === 0 ? NOBODY : EVERYONE };
    throw new Inexact("It rolls out at random on each check. Here a rollout always sticks to an id.");
  }
  return {
    // With this condition, a full rollout needs no bucket, and the SDK of 0.1.0 can serve it.
    match:
      percentage === 100 && stickiness !== DEFAULT_STICKINESS ? whenField(stickiness, "is_set") : EVERYONE,
    rollout: { percentage, stickiness, group: parameter(strategy, "groupId") },
  };
}

function nameOf(strategy: Strategy): string | null | undefined {
  return strategy.name ?? strategy.strategyName;
}

export function listedAddresses(strategy: Strategy): string[] {
  return nameOf(strategy) === "remoteAddress" ? listParameter(strategy, "IPs") : [];
}

function remoteAddress(strategy: Strategy): StrategyReach {
  const ranges = listedAddresses(strategy);
  if (ranges.some((range) => range.includes(":") && range.includes("/") && parseRange(range)))
    throw new Inexact(
      "Its remoteAddress strategy lists an IPv6 range, which Unleash's Node SDK never matches.",
    );
  return { match: fieldAmong("remoteAddress", ranges, "in_cidr") };
}

export function translateStrategy(strategy: Strategy): StrategyReach {
  const name = nameOf(strategy);
  switch (name) {
    case "default":
      return { match: EVERYONE };
    case "userWithId":
      return { match: fieldAmong("userId", listParameter(strategy, "userIds")) };
    case "remoteAddress":
      return remoteAddress(strategy);
    case "flexibleRollout":
      return rollout(strategy, "rollout", parameter(strategy, "stickiness") || DEFAULT_STICKINESS);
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

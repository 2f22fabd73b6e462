import type { ReactNode } from "react";
import { describeSource } from "@/components/conditions/wording";
import { LevelBadge } from "@/components/ui/badge";
import { Section } from "@/components/ui/card";
import { Code } from "@/components/ui/code-block";
import { AbsoluteTime } from "@/components/ui/time";
import type { CompiledSnapshot } from "@/lib/engine/compile/compile";
import { explainLevel } from "@/lib/engine/explain/explain-level";
import type { SettingTrace } from "@/lib/engine/explain/explanation";
import type { LevelQuery } from "@/lib/engine/types";
import { MatchView } from "./match-view";
import { Answer, Step, Steps } from "./steps";

interface LevelExplanationProps {
  engine: CompiledSnapshot;
  logger: string;
  query: LevelQuery;
}

const SETTINGS = { rule: "Rule", environment: "Level in this environment", base: "Base level" };

function Setting({ setting }: { setting: SettingTrace }): ReactNode {
  const { level, source, match, won } = setting;
  return (
    <div className="flex flex-col gap-1.5">
      <div className="flex items-center gap-2 text-muted">
        {SETTINGS[source.setting ?? "base"]} <LevelBadge level={level} />
        {!won && (!match || match.verdict === true) && (
          <span className="text-xs">overridden by one above</span>
        )}
      </div>
      {match && <MatchView match={match} />}
    </div>
  );
}

/** A logger's level, the chain that it inherits through, and the boosts on top. */
export function LevelExplanation({ engine, logger, query }: LevelExplanationProps): ReactNode {
  const { chain, fallback, boosts, result, logger: name } = explainLevel(engine, logger, query);
  const mark = result.source.kind === "boost" ? "Without the boost" : undefined;
  return (
    <div className="flex flex-col gap-4">
      <Answer>
        Logs at <LevelBadge level={result.level} className="bg-surface" />
        <span className="ml-auto text-muted">{describeSource(result.source, name)}</span>
      </Answer>
      <Section title="Configured level" description="The first that is set decides.">
        <Steps label="Chain">
          {chain.map(({ kind, key, settings }) => (
            <Step
              key={`${kind} ${key}`}
              title={
                <>
                  {kind === "group" ? "Group" : "Logger"} <Code>{key}</Code>
                </>
              }
              note={settings.length === 0 && "Nothing set"}
              decided={settings.some(({ won }) => won)}
              mark={mark}
            >
              {settings.map((setting, index) => (
                <Setting key={index} setting={setting} />
              ))}
            </Step>
          ))}
          <Step
            title={fallback.source.kind === "code" ? "Level from the code" : "Default"}
            note={<LevelBadge level={fallback.level} />}
            decided={fallback.won}
            mark={mark}
          />
        </Steps>
      </Section>
      {boosts.length > 0 && (
        <Section
          title="Boosts"
          description="A boost decides when it applies and is more verbose than the configured level."
        >
          <Steps label="Boosts">
            {boosts.map(({ key, level, expiresAt, match, won }) => (
              <Step
                key={key}
                title={
                  <>
                    Until <AbsoluteTime value={expiresAt} />
                  </>
                }
                note={<LevelBadge level={level} />}
                decided={won}
              >
                {match && <MatchView match={match} />}
              </Step>
            ))}
          </Steps>
        </Section>
      )}
    </div>
  );
}

"use client";

import { OctagonX } from "lucide-react";
import type { ReactNode } from "react";
import { useEnvironment } from "@/components/ui/use-environment";
import { flagEnvironment, glanceAt, type Flag } from "@/lib/features/flags/model";
import { Badge } from "../../ui/badge";
import { Card } from "../../ui/card";
import { Checkbox } from "../../ui/checkbox";
import { Field } from "../../ui/field";
import { Switch } from "../../ui/switch";
import { ShareBar } from "../share-bar";
import { VariantChip } from "../variant-chip";
import type { FlagEditing } from "./use-flag-draft";

function Outcome({ flag, environment }: { flag: Flag; environment: string }): ReactNode {
  const { enabled, killSwitch } = flagEnvironment(flag, environment);
  const { shares, targeted, summary, exceptions } = glanceAt(flag, environment);
  const safe = <VariantChip flag={flag} variantKey={flag.defaultVariantKey} />;
  if (flag.archived) return <p>The flag is archived, so code gets its own default.</p>;
  if (killSwitch) return <p>Everyone gets the safe value, {safe}, until the kill switch is released.</p>;
  if (!enabled) return <p>Everyone gets the safe value, {safe}. Rules apply once the flag is on.</p>;
  const unchanged =
    exceptions.length === 0 && shares.length === 1 && shares[0]?.variantKey === flag.defaultVariantKey;
  if (unchanged && flag.variants.length > 1)
    return <p>Everyone still gets {safe}. Add a rule, or change what everyone else gets.</p>;
  return (
    <>
      <p>{[summary, ...exceptions].join(" · ")}</p>
      <ShareBar shares={shares} targeted={targeted} className="mt-2" />
    </>
  );
}

interface StatusCardProps {
  editing: FlagEditing;
  onEnabledChange: (enabled: boolean) => void;
  disabled?: boolean;
}

/** Whether the flag is on here, and what that comes to. */
export function StatusCard({
  editing: { flag, draft },
  onEnabledChange,
  disabled,
}: StatusCardProps): ReactNode {
  const { key, name, color } = useEnvironment();
  const { enabled, killSwitch } = flagEnvironment(flag, key);
  const unsaved = draft.some((part) => "environment" in part && part.environment === key);
  return (
    <Card className="flex items-start gap-3 border-l-3 p-4" style={{ borderLeftColor: color }}>
      {killSwitch ? (
        <OctagonX aria-hidden className="mx-2 mt-0.5 size-5 shrink-0 text-danger" />
      ) : (
        <Switch
          aria-label={`Enabled in ${name}`}
          className="mt-0.5"
          disabled={disabled}
          checked={enabled}
          onCheckedChange={onEnabledChange}
        />
      )}
      <div className="min-w-0 grow">
        <div className="flex flex-wrap items-center gap-x-2">
          <h2 className="text-[15px]/6 font-semibold">
            {killSwitch ? "Killed" : enabled ? "On" : "Off"} in {name}
          </h2>
          {unsaved && <Badge tone="warning">Draft: not live yet</Badge>}
        </div>
        <div className="leading-6 wrap-anywhere text-muted">
          <Outcome flag={flag} environment={key} />
        </div>
        {killSwitch && (
          <Field inline label="Keep it off after the release" className="mt-2">
            <Checkbox
              disabled={disabled}
              checked={!enabled}
              onCheckedChange={(off) => onEnabledChange(!off)}
            />
          </Field>
        )}
      </div>
    </Card>
  );
}

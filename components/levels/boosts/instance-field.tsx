"use client";

import type { ReactNode } from "react";
import { instanceName } from "@/components/changes/instance-labels";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { Field } from "@/components/ui/field";
import { Select } from "@/components/ui/select";
import type { InstanceView } from "@/lib/features/insight";
import { followsInstanceBoosts } from "@/lib/features/levels/model";

/** Past this, people narrow by service, or start from the list of instances, which has a search. */
const MOST_OFFERED = 100;

interface InstanceFieldProps {
  environment: string;
  service: string | null;
  value: InstanceView | undefined;
  onChange: (instance: InstanceView | undefined) => void;
  error: string | undefined;
}

export function InstanceField({
  environment,
  service,
  value,
  onChange,
  error,
}: InstanceFieldProps): ReactNode {
  const { data } = useDashboardQuery("services.instances", {
    environment,
    service: service ?? undefined,
    pageSize: MOST_OFFERED,
  });
  const running = data?.items ?? [];
  // The chosen one stays, also once it has stopped: the form must not fall back to every instance by itself.
  const offered = !value || running.some(({ id }) => id === value.id) ? running : [value, ...running];
  return (
    <Field label="Only in the instance" optional error={error}>
      <Select
        placeholder="Every instance"
        value={value?.id ?? ""}
        onValueChange={(chosen) => onChange(offered.find(({ id }) => id === chosen))}
        options={offered.map((instance) => {
          const disabled = !followsInstanceBoosts(instance);
          const note = disabled ? ` (SDK ${instance.sdkVersion} is too old)` : "";
          return {
            value: instance.id,
            label: `${instance.service} · ${instanceName(instance)}${note}`,
            disabled,
          };
        })}
      />
    </Field>
  );
}

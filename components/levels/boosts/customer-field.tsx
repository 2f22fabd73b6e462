"use client";

import { keepPreviousData } from "@tanstack/react-query";
import { useState, type ReactNode } from "react";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { Combobox } from "@/components/ui/combobox";
import { Field } from "@/components/ui/field";
import { Select } from "@/components/ui/select";
import type { Suggestion } from "@/components/ui/suggestions";
import { LIMITS } from "@/lib/base/limits";
import type { Condition } from "@/lib/engine/conditions/condition";
import type { Customer } from "@/lib/features/insight";
import { meantCustomer, type CustomerInput, type MeantCustomer } from "./customer";

const AMBIGUOUS = "Several customers have this name. Choose one from the list.";

interface CustomerChoice {
  input: CustomerInput;
  setInput: (input: CustomerInput) => void;
  customers: readonly Customer[];
  /** Null for everyone, and until the search has answered. */
  meant: MeantCustomer | null;
  /** Waits for the search, so that a quick press gets the same boost as a slow one. */
  conditions: () => Promise<Condition[]>;
}

export function useCustomerChoice(environment: string): CustomerChoice {
  const [input, setInput] = useState<CustomerInput>({ text: "" });
  const search = input.text.trim();
  const query = useDashboardQuery(
    "contexts.customers",
    { environment, search },
    { placeholderData: keepPreviousData },
  );
  const found = query.isPlaceholderData ? undefined : query.data;
  return {
    input,
    setInput,
    customers: query.data?.customers ?? [],
    meant: found ? meantCustomer(input, found) : null,
    async conditions() {
      if (!search) return [];
      const answer = found ?? (await query.refetch({ cancelRefetch: false, throwOnError: true })).data;
      const meant = answer && meantCustomer(input, answer);
      if (!meant) throw new Error(`Could not look up “${search}”. Try again.`);
      if (meant.ambiguous) throw new Error(AMBIGUOUS);
      return [meant.condition];
    },
  };
}

function suggestionsOf(customers: readonly Customer[]): Suggestion[] {
  return [...Map.groupBy(customers, ({ key }) => key)].map(([key, same]) => ({
    value: key,
    label: [key, ...same.flatMap(({ label }) => label ?? [])].join(" · "),
    hint: same.map(({ attribute }) => attribute).join(", "),
  }));
}

export function CustomerField({ choice }: { choice: CustomerChoice }): ReactNode {
  const { input, setInput, customers, meant } = choice;
  return (
    <div className="flex flex-col gap-1.5">
      <Field label="One customer" optional error={meant?.ambiguous ? AMBIGUOUS : undefined}>
        <Combobox
          placeholder="Everyone, or an id, name or email"
          maxLength={LIMITS.nameLength}
          suggestions={suggestionsOf(customers)}
          value={input.text}
          onValueChange={(text) => setInput({ text })}
        />
      </Field>
      {input.text.trim() && !meant?.ambiguous && (
        <div className="flex min-h-9 flex-wrap items-center gap-x-1.5 gap-y-1 text-xs text-muted sm:min-h-8">
          {meant && (
            <>
              Only if
              <Select
                aria-label="Kind of id"
                options={meant.attributes}
                value={meant.condition.attribute}
                onValueChange={(attribute) => setInput({ ...input, attribute })}
              />
              is <span className="font-mono wrap-anywhere text-fg">{meant.condition.value}</span>
              {!meant.known && (
                <p role="status" className="w-full text-warning">
                  No recent context has this id. The boost applies if one appears.
                </p>
              )}
            </>
          )}
        </div>
      )}
    </div>
  );
}

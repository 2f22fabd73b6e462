"use client";

import { keepPreviousData } from "@tanstack/react-query";
import { Trash2 } from "lucide-react";
import { useDeferredValue, useState, type ReactElement, type ReactNode } from "react";
import { contextName, summariseContext } from "@/components/conditions/context-text";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { BareButton } from "@/components/ui/bare-button";
import { IconButton } from "@/components/ui/button";
import { Section } from "@/components/ui/card";
import { Dialog } from "@/components/ui/dialog";
import { QueryView } from "@/components/ui/query-view";
import { SearchInput } from "@/components/ui/search-input";
import type { Context } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";
import { useSavedContexts } from "./use-saved-contexts";

interface ContextPickerProps {
  environment: string;
  trigger: ReactElement;
  onPick: (context: Context) => void;
}

interface ChoiceProps extends Pick<ContextPickerProps, "onPick"> {
  name: string;
  context: Context;
  children?: ReactNode;
}

const MOST_LISTED = 20;
const LIST = "divide-y rounded-lg border";

function Choice({ name, context, onPick, children }: ChoiceProps): ReactNode {
  return (
    <li className="flex items-center gap-1 pr-1.5 hover:bg-subtle/50">
      <BareButton onClick={() => onPick(context)} className="min-w-0 grow rounded-lg px-3 py-2 text-left">
        <span className="block truncate font-medium">{name}</span>
        <span className="block truncate font-mono text-xs text-muted">{summariseContext(context)}</span>
      </BareButton>
      {children}
    </li>
  );
}

function Choices({ environment, onPick }: Omit<ContextPickerProps, "trigger">): ReactNode {
  const [typed, setTyped] = useState("");
  const search = useDeferredValue(typed.trim());
  const { saved, forget } = useSavedContexts();
  const reported = useDashboardQuery(
    "contexts.sample",
    { environment, search, limit: MOST_LISTED },
    { placeholderData: keepPreviousData },
  );
  const matching = saved.filter(({ name, context }) =>
    `${name} ${summariseContext(context)}`.toLowerCase().includes(search.toLowerCase()),
  );

  return (
    <>
      <SearchInput
        label="Search contexts"
        className="sm:w-full"
        maxLength={LIMITS.nameLength}
        value={typed}
        onValueChange={setTyped}
      />
      {matching.length > 0 && (
        <Section title="Saved in this browser">
          <ul className={LIST}>
            {matching.map(({ name, context }) => (
              <Choice key={name} name={name} context={context} onPick={onPick}>
                <IconButton size="sm" label={`Forget ${name}`} onClick={() => forget(name)}>
                  <Trash2 />
                </IconButton>
              </Choice>
            ))}
          </ul>
        </Section>
      )}
      <Section title={`Recently seen in ${environment}`}>
        <QueryView query={reported}>
          {({ contexts }) =>
            contexts.length === 0 ? (
              <p className="text-muted">
                {search
                  ? "No reported context matches."
                  : "No service has reported a context here yet. They appear once an SDK evaluates a flag."}
              </p>
            ) : (
              <ul className={LIST}>
                {contexts.map((context, index) => (
                  <Choice
                    key={index}
                    name={contextName(context) ?? "Without an id"}
                    context={context}
                    onPick={onPick}
                  />
                ))}
              </ul>
            )
          }
        </QueryView>
      </Section>
    </>
  );
}

/** Picks a context that was saved here, or that a service reported. */
export function ContextPicker({ environment, trigger, onPick }: ContextPickerProps): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <Dialog title="Pick a context" trigger={trigger} open={open} onOpenChange={setOpen}>
      <Choices
        environment={environment}
        onPick={(context) => {
          setOpen(false);
          onPick(context);
        }}
      />
    </Dialog>
  );
}

"use client";

import { useState, type ReactNode } from "react";
import { BareButton } from "@/components/ui/bare-button";
import { CodeBlock } from "@/components/ui/code-block";
import type { Json } from "@/lib/base/json";
import { countOf } from "@/lib/base/text/format";
import type { Condition } from "@/lib/engine/conditions/condition";
import { conditionParts } from "@/lib/engine/describe/condition";
import { isAbridged } from "../conditions/condition-sentence";

interface UnabridgedProps {
  conditions: readonly Condition[];
  logic?: Json;
}

/** What a rule's sentence leaves out: its JSON Logic and, on request, the whole of each long list. */
export function Unabridged({ conditions, logic }: UnabridgedProps): ReactNode {
  const [open, setOpen] = useState(false);
  const long = conditions.map(conditionParts).filter(({ values }) => isAbridged(values));
  const total = long.reduce((sum, { values }) => sum + values.length, 0);
  return (
    <>
      {logic !== undefined && <CodeBlock title="JSON Logic" code={JSON.stringify(logic, null, 2)} />}
      {long.length > 0 && (
        <BareButton
          aria-expanded={open}
          onClick={() => setOpen(!open)}
          className="link h-6 self-start text-xs text-muted"
        >
          {open ? "Hide" : "Show"} the {countOf(total, "value")} in full
        </BareButton>
      )}
      {open &&
        long.map(({ subject, verb, values }, index) => (
          <CodeBlock key={index} title={`${subject} ${verb}`} code={values.join("\n")} />
        ))}
    </>
  );
}

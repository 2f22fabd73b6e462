"use client";

import { FolderInput, Trash2 } from "lucide-react";
import { useSearchParams } from "next/navigation";
import { useMemo, useState, type ReactNode } from "react";
import { effectiveLevel, loggerOf, reportsOf, spellingOf } from "@/components/changes/impact/levels-model";
import { useViewer } from "@/components/data/use-viewer";
import { LevelBadge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Section } from "@/components/ui/card";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import { RelativeTime } from "@/components/ui/time";
import { LIMITS } from "@/lib/base/limits";
import { normaliseLoggerName } from "@/lib/engine/level";
import { isManaged } from "@/lib/features/levels/model";
import { MoveLoggersDialog } from "../groups/move-loggers-dialog";
import { BoostButton } from "../workspace/boost-button";
import { Inheritance } from "../workspace/inheritance";
import { closeSheet, TargetSheet } from "../workspace/target-sheet";
import { useWorkspace } from "../workspace/workspace";
import { DeleteLoggersDialog } from "./delete-loggers-dialog";

function Services({ name }: { name: string }): ReactNode {
  const { model } = useWorkspace();
  const reports = reportsOf(model, name).toSorted(([, , a], [, , b]) => b - a);
  if (reports.length === 0) {
    return (
      <Section
        title="Services"
        description={`None has reported this logger in ${model.environment}. What is set here also counts for loggers under it.`}
      />
    );
  }
  return (
    <Section title="Services">
      <Table aria-label="Services that reported it">
        <THead>
          <Th>Service</Th>
          <Th>In code</Th>
          <Th>Now</Th>
          <Th>Reported</Th>
        </THead>
        <TBody>
          {reports.map(([service, codeLevel, lastSeen]) => (
            <Tr key={service}>
              <Td className="wrap-anywhere">{service}</Td>
              <Td>{codeLevel ? <LevelBadge level={codeLevel} /> : "unknown"}</Td>
              <Td>
                <LevelBadge level={effectiveLevel(model, name, service).level} />
              </Td>
              <Td className="text-muted">
                <RelativeTime value={lastSeen} />
              </Td>
            </Tr>
          ))}
        </TBody>
      </Table>
    </Section>
  );
}

export function LoggerSheet(): ReactNode {
  const { model } = useWorkspace();
  const { canEdit } = useViewer();
  const name = normaliseLoggerName(useSearchParams().get("open")?.trim() ?? "");
  const loggers = useMemo(() => [name], [name]);
  const [dialog, setDialog] = useState<"move" | "delete" | null>(null);
  if (name === "" || name.length > LIMITS.nameLength) return null;

  const logger = loggerOf(model, name);
  const target = { kind: "logger", key: name } as const;
  const standing = logger.group
    ? `In the group ${logger.group}.`
    : isManaged(logger)
      ? "In no group."
      : "Unmanaged: nothing is set on it.";
  const actions = canEdit && (
    <>
      <BoostButton target={target} variant="primary" />
      <Button onClick={() => setDialog("move")}>
        <FolderInput />
        Move to group
      </Button>
      {model.known.has(name) && (
        <Button variant="ghost" onClick={() => setDialog("delete")}>
          <Trash2 />
          Delete
        </Button>
      )}
    </>
  );
  return (
    <>
      <TargetSheet
        target={target}
        title={<span className="font-mono">{spellingOf(model, name)}</span>}
        description={logger.name === name ? standing : `${logger.name}. ${standing}`}
        actions={actions}
        lead={<Inheritance name={name} />}
      >
        <Services name={name} />
      </TargetSheet>
      {dialog === "move" && <MoveLoggersDialog loggers={loggers} onClose={() => setDialog(null)} />}
      {dialog === "delete" && (
        <DeleteLoggersDialog loggers={loggers} onClose={() => setDialog(null)} onDone={closeSheet} />
      )}
    </>
  );
}

"use client";

import { FolderInput, Trash2 } from "lucide-react";
import { useSearchParams } from "next/navigation";
import { useMemo, useState, type ReactNode } from "react";
import { normaliseLoggerName } from "@/lib/core/levels/level";
import { LIMITS } from "@/lib/core/limits";
import { isManaged } from "@/lib/core/loggers/settings";
import { useViewer } from "../shell/use-viewer";
import { Button } from "../ui/button";
import { Section } from "../ui/card";
import { LevelBadge } from "../ui/level-badge";
import { RelativeTime } from "../ui/relative-time";
import { Table, TBody, Td, Th, THead, Tr } from "../ui/table";
import { BoostButton } from "./boost-button";
import { DeleteLoggersDialog } from "./delete-loggers-dialog";
import { Inheritance } from "./inheritance";
import { effectiveLevel, loggerOf, sightingsOf, spellingOf } from "./model";
import { MoveLoggersDialog } from "./move-loggers-dialog";
import { closeSheet, TargetSheet } from "./target-sheet";
import { useWorkspace } from "./workspace";

function Services({ name }: { name: string }): ReactNode {
  const { model } = useWorkspace();
  const sightings = sightingsOf(model, name).toSorted(([, , a], [, , b]) => b - a);
  if (sightings.length === 0) {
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
          {sightings.map(([service, codeLevel, lastSeen]) => (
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

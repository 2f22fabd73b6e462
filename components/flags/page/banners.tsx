"use client";

import { Archive, OctagonX } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import { SaveDialog } from "@/components/changes/save-dialog";
import { useWrite } from "@/components/changes/use-write";
import { useActions } from "@/components/data/data-provider";
import { useViewer } from "@/components/data/use-viewer";
import { Banner } from "@/components/ui/banner";
import { Button } from "@/components/ui/button";
import { RelativeTime } from "@/components/ui/time";
import { useEnvironments } from "@/components/ui/use-environment";
import type { Kill } from "@/lib/features/flags";
import { flagEnvironment, type Flag } from "@/lib/features/flags/model";
import type { Edit } from "@/lib/kernel/model/configuration";

interface KillBannerProps {
  flag: Flag;
  /** A page that has missed a newer kill must not lift it. */
  version: number;
  kill: Kill;
}

export function KillBanner({ flag, version, kill: { environment, event } }: KillBannerProps): ReactNode {
  const name = useEnvironments().find(({ key }) => key === environment)?.name ?? environment;
  const { canEdit } = useViewer();
  const [releasing, setReleasing] = useState(false);
  const release = useWrite(useActions().releaseFlagAction, { success: `Released ${flag.key} in ${name}` });
  const edits = useMemo((): Edit[] => {
    const released = { ...flagEnvironment(flag, environment), killSwitch: false };
    const after = { ...flag, environments: { ...flag.environments, [environment]: released } };
    return [{ kind: "flag", key: flag.key, before: flag, after }];
  }, [flag, environment]);

  return (
    <>
      <Banner
        tone="danger"
        role="alert"
        icon={<OctagonX />}
        title={`The kill switch is on in ${name}`}
        action={canEdit && <Button onClick={() => setReleasing(true)}>Release</Button>}
      >
        Everyone there gets the safe value.
        {event && (
          <>
            {" "}
            Killed by {event.by} <RelativeTime value={event.at} />
            {event.reason ? `: “${event.reason}”` : "."}
          </>
        )}
      </Banner>
      <SaveDialog
        open={releasing}
        onOpenChange={setReleasing}
        title={`Release the kill switch in ${name}?`}
        description={
          flagEnvironment(flag, environment).enabled
            ? "The flag's rules apply again."
            : "The flag stays off until someone turns it on."
        }
        confirmLabel="Release"
        edits={edits}
        environment={environment}
        write={{ verb: "releaseFlag", input: { id: flag.key, environment } }}
        onConfirm={(comment) => release.run({ id: flag.key, environment, version }, { comment })}
      />
    </>
  );
}

export function ArchivedBanner({ flag }: { flag: Flag }): ReactNode {
  const restore = useWrite(useActions().restoreFlagAction, { success: `Restored ${flag.key}` });
  const dialog = useViewer().canEdit && (
    <SaveDialog
      trigger={<Button>Restore</Button>}
      title={`Restore ${flag.key}?`}
      description="It is served again, as it was set up in each environment."
      confirmLabel="Restore"
      edits={[{ kind: "flag", key: flag.key, before: flag, after: { ...flag, archived: false } }]}
      write={{ verb: "restoreFlag", input: { id: flag.key } }}
      onConfirm={(comment) => restore.run({ id: flag.key }, { comment })}
    />
  );
  return (
    <Banner tone="warning" icon={<Archive />} title="This flag is archived" action={dialog}>
      Services do not get it. Restore it to edit it.
    </Banner>
  );
}

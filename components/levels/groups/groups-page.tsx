"use client";

import { FolderTree, Plus } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import { useLevelsModel } from "@/components/changes/impact/use-levels-model";
import { useViewer } from "@/components/data/use-viewer";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Page, PageHeader } from "@/components/ui/page-header";
import { QueryView } from "@/components/ui/query-view";
import { SearchInput } from "@/components/ui/search-input";
import { useEnvironment } from "@/components/ui/use-environment";
import { useUrlState } from "@/components/ui/use-url-state";
import { VirtualList } from "@/components/ui/virtual-list";
import { LevelsWorkspace, useWorkspace } from "../workspace/workspace";
import { DeleteGroupDialog } from "./delete-group-dialog";
import { GroupDialog } from "./group-dialog";
import { GroupRow, type GroupTask } from "./group-row";
import { GroupSheet } from "./group-sheet";
import { inHierarchy } from "./hierarchy";

function GroupList({ onTask }: { onTask: (task: GroupTask) => void }): ReactNode {
  const { group: groups, logger: loggers } = useWorkspace().model.configuration;
  const [search, setSearch] = useUrlState("q");
  const wanted = search.trim().toLowerCase();
  const nodes = useMemo(() => inHierarchy(groups), [groups]);
  const found = wanted
    ? nodes.flatMap(({ group }) =>
        `${group.key}\n${group.name}`.toLowerCase().includes(wanted) ? { group, depth: 0 } : [],
      )
    : nodes;
  const members = useMemo(() => {
    const counts = new Map<string | null, number>();
    for (const { group } of loggers.values()) counts.set(group, (counts.get(group) ?? 0) + 1);
    return counts;
  }, [loggers]);

  return (
    <div className="flex flex-col gap-3">
      <SearchInput label="Search groups" value={search} onValueChange={setSearch} />
      {found.length === 0 ? (
        <EmptyState
          title="No group matches"
          action={<Button onClick={() => setSearch("")}>Clear the search</Button>}
        />
      ) : (
        <Card className="@container overflow-clip">
          <VirtualList aria-label="Groups" items={found} itemKey={({ group }) => group.key} rowHeight={64}>
            {(node) => <GroupRow {...node} members={members.get(node.group.key) ?? 0} onTask={onTask} />}
          </VirtualList>
        </Card>
      )}
    </div>
  );
}

export function GroupsPage(): ReactNode {
  const query = useLevelsModel(useEnvironment().key);
  const { canEdit } = useViewer();
  const [open, setOpen] = useState<GroupTask | null>(null);
  const close = (): void => setOpen(null);
  const newGroup = canEdit && (
    <Button variant="primary" onClick={() => setOpen({ task: "create" })}>
      <Plus />
      New group
    </Button>
  );
  return (
    <QueryView query={query}>
      {(model) => (
        <LevelsWorkspace model={model}>
          <Page>
            <PageHeader
              title="Groups"
              description="Loggers that you turn up and down together, across services."
              actions={model.configuration.group.size > 0 && newGroup}
            />
            {model.configuration.group.size > 0 ? (
              <GroupList onTask={setOpen} />
            ) : (
              <EmptyState
                icon={<FolderTree />}
                title="No groups yet"
                description="Put every service’s database loggers in a group “databases” today, and in the next incident one boost raises them all."
                action={newGroup}
              />
            )}
          </Page>
          <GroupSheet onTask={setOpen} />
          {open?.task === "create" && <GroupDialog parent={open.parent} onClose={close} />}
          {open?.task === "edit" && <GroupDialog group={open.group} onClose={close} />}
          {open?.task === "delete" && <DeleteGroupDialog group={open.group} onClose={close} />}
        </LevelsWorkspace>
      )}
    </QueryView>
  );
}

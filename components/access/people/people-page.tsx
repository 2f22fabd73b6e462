"use client";

import { UserPlus } from "lucide-react";
import { useState, type ReactNode } from "react";
import { useDashboardQuery } from "@/components/data/use-dashboard-query";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Page, PageHeader } from "@/components/ui/page-header";
import { QueryView } from "@/components/ui/query-view";
import { SearchInput } from "@/components/ui/search-input";
import { Table, TBody, Td, Th, THead, Tr } from "@/components/ui/table";
import { useUrlState } from "@/components/ui/use-url-state";
import type { SentLink } from "@/lib/features/access";
import { InviteForm } from "./invite-form";
import { LinkDialog } from "./link-dialog";
import { PERSON_DIALOGS, type Person, type PersonTask } from "./person-dialogs";
import { PersonRow } from "./person-row";

function PeopleTable({
  people,
  onTask,
}: {
  people: Person[];
  onTask: (task: PersonTask, person: Person) => void;
}): ReactNode {
  const [search, setSearch] = useUrlState("q");
  const wanted = search.trim().toLowerCase();
  const shown = people.filter(({ email, name, role }) =>
    `${email} ${name} ${role}`.toLowerCase().includes(wanted),
  );
  return (
    <div className="flex flex-col gap-3">
      <SearchInput label="Search people" value={search} onValueChange={setSearch} className="sm:max-w-xs" />
      <Table aria-label="People">
        <THead>
          <Th>Person</Th>
          <Th>Role</Th>
          <Th className="max-sm:hidden">Last sign-in</Th>
          <Th>
            <span className="sr-only">Actions</span>
          </Th>
        </THead>
        <TBody>
          {shown.map((person) => (
            <PersonRow key={person.id} person={person} onTask={(task) => onTask(task, person)} />
          ))}
          {shown.length === 0 && (
            <Tr>
              <Td colSpan={4} className="text-center text-muted">
                Nobody matches.
              </Td>
            </Tr>
          )}
        </TBody>
      </Table>
    </div>
  );
}

export function PeoplePage(): ReactNode {
  const query = useDashboardQuery("people.list");
  const [inviting, setInviting] = useState(false);
  const [open, setOpen] = useState<{ task: PersonTask; person: Person }>();
  const [sent, setSent] = useState<SentLink>();
  const TaskDialog = open && PERSON_DIALOGS[open.task];

  function showLink(link: SentLink): void {
    setInviting(false);
    setSent(link);
  }

  const trigger = (
    <Button variant="primary">
      <UserPlus />
      Invite someone
    </Button>
  );
  return (
    <Page>
      <PageHeader
        title="People"
        description="Viewers read. Editors change flags and log levels. Admins also manage keys, people, environments and webhooks."
        actions={
          <Dialog
            open={inviting}
            onOpenChange={setInviting}
            trigger={trigger}
            size="sm"
            title="Invite someone"
          >
            <InviteForm onSent={showLink} />
          </Dialog>
        }
      />
      <QueryView query={query}>
        {(people) => <PeopleTable people={people} onTask={(task, person) => setOpen({ task, person })} />}
      </QueryView>
      {TaskDialog && <TaskDialog person={open.person} onClose={() => setOpen(undefined)} onSent={showLink} />}
      {sent && <LinkDialog sent={sent} onClose={() => setSent(undefined)} />}
    </Page>
  );
}

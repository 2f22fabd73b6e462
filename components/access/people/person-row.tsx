"use client";

import { History, Link2, Shield, UserMinus } from "lucide-react";
import type { ReactNode } from "react";
import { useViewer } from "@/components/data/use-viewer";
import { Badge } from "@/components/ui/badge";
import { MenuItem, MenuSeparator, MoreMenu } from "@/components/ui/dropdown-menu";
import { RelativeTime } from "@/components/ui/relative-time";
import { Td, Tr } from "@/components/ui/table";
import { capitalise } from "@/lib/base/text/format";
import type { Person, PersonTask } from "./person-dialogs";

export function PersonRow({
  person,
  onTask,
}: {
  person: Person;
  onTask: (task: PersonTask) => void;
}): ReactNode {
  const { id, email, name, role, status, hasPassword, lastSignInAt } = person;
  const isSelf = useViewer().id === id;
  const at = email.indexOf("@");
  return (
    <Tr>
      <Td className="py-2">
        <div className="flex flex-wrap items-center gap-x-2">
          <span className="font-medium wrap-anywhere">
            {email.slice(0, at)}
            <wbr />
            {email.slice(at)}
          </span>
          {isSelf && <Badge>You</Badge>}
          {status === "invited" && <Badge tone="info">Invited</Badge>}
          {status === "expired" && <Badge tone="warning">Invitation expired</Badge>}
          {status === "active" && !hasPassword && <Badge>Single sign-on</Badge>}
        </div>
        {name && <div className="text-xs wrap-anywhere text-muted">{name}</div>}
      </Td>
      <Td>{capitalise(role)}</Td>
      <Td className="text-muted max-sm:hidden">
        {lastSignInAt ? <RelativeTime value={lastSignInAt} /> : "Never"}
      </Td>
      <Td className="text-right">
        <MoreMenu label={`More for ${email}`}>
          <MenuItem onSelect={() => onTask("role")}>
            <Shield />
            Change role
          </MenuItem>
          <MenuItem onSelect={() => onTask("link")}>
            <Link2 />
            {status === "active" ? "Reset password" : "Invite again"}
          </MenuItem>
          <MenuItem onSelect={() => onTask("history")}>
            <History />
            History
          </MenuItem>
          <MenuSeparator />
          <MenuItem danger onSelect={() => onTask("remove")}>
            <UserMinus />
            Remove
          </MenuItem>
        </MoreMenu>
      </Td>
    </Tr>
  );
}

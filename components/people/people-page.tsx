"use client";

import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { api } from "@/components/api/client";
import { useList, useRefresh } from "@/components/api/queries";
import { useMe } from "@/components/shell/me";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { ConfirmButton } from "@/components/ui/confirm-dialog";
import { DialogOpener } from "@/components/ui/dialog";
import { formatDay } from "@/components/ui/format";
import { Page } from "@/components/ui/page";
import { ResourceList, ResourceRow } from "@/components/ui/resource-list";
import type { User } from "@/lib/people/schemas";
import { AddPersonDialog, EditPersonDialog } from "./person-dialogs";

function PersonRow({ person }: { person: User }): ReactNode {
  const refresh = useRefresh();
  const isMe = useMe().user.id === person.id;
  return (
    <ResourceRow
      title={
        <>
          {person.email}
          {person.isAdmin && <Badge tone="info">Admin</Badge>}
          {isMe && <Badge>You</Badge>}
        </>
      }
      details={[person.name, `Joined ${formatDay(person.createdAt)}`].filter(Boolean).join(" · ")}
    >
      <DialogOpener button={(open) => <Button onClick={open}>Edit</Button>}>
        {(close) => <EditPersonDialog person={person} onClose={close} />}
      </DialogOpener>
      {!isMe && (
        <ConfirmButton
          label="Remove"
          title={`Remove ${person.email}?`}
          description="Their sign-ins and API keys end now. Workspaces that only they are in are deleted, with their endpoints and requests."
          confirmLabel="Remove person"
          onConfirm={() => api("DELETE", `/users/${person.id}`).then(() => refresh("/users"))}
        />
      )}
    </ResourceRow>
  );
}

export function PeoplePage(): ReactNode {
  const people = useList<User>("/users");
  const add = (
    <DialogOpener
      button={(open) => (
        <Button variant="primary" icon={Plus} onClick={open}>
          Add a person
        </Button>
      )}
    >
      {(close) => <AddPersonDialog onClose={close} />}
    </DialogOpener>
  );
  return (
    <Page title="People" description="Everyone with an account on this server." action={add}>
      <ResourceList query={people}>{(person) => <PersonRow key={person.id} person={person} />}</ResourceList>
    </Page>
  );
}

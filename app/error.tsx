"use client";

import type { ReactNode } from "react";
import { EntryCard } from "@/components/shell/entry-card";
import { Button } from "@/components/ui/button";

export default function ErrorPage(): ReactNode {
  return (
    <EntryCard
      title="This page could not be shown"
      description="The database may be unavailable. The server's log has the cause."
    >
      <Button variant="primary" onClick={() => location.reload()}>
        Try again
      </Button>
    </EntryCard>
  );
}

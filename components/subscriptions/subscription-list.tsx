"use client";

import { Forward } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { withQuery } from "@/components/api/client";
import { useList } from "@/components/api/queries";
import { useLiveList } from "@/components/live/socket";
import { Badge } from "@/components/ui/badge";
import { buttonClass } from "@/components/ui/button";
import { countOf, dotted } from "@/components/ui/format";
import { Page } from "@/components/ui/page";
import { ForMembers } from "@/components/ui/resource-dialog";
import { ResourceList, ResourceRow, RowLink } from "@/components/ui/resource-list";
import { EmptyState } from "@/components/ui/states";
import { describeTarget, type Subscription, type SubscriptionSource } from "@/lib/subscriptions/schemas";

export function SubscribeLink({
  source,
  label = "Subscribe",
  variant,
}: {
  source?: SubscriptionSource;
  label?: string;
  variant?: "primary";
}): ReactNode {
  return (
    <ForMembers>
      <Link
        prefetch={false}
        className={buttonClass(variant)}
        href={withQuery("/subscriptions/new", source ?? {})}
      >
        {label}
      </Link>
    </ForMembers>
  );
}

/** Shown on every page, since a pause that nobody sees is an outage. */
export function PausedBanner(): ReactNode {
  useLiveList("subscriptions");
  const [paused, ...others] =
    useList<Subscription>("/subscriptions").data?.filter(({ pauseReason }) => pauseReason) ?? [];
  return (
    paused && (
      <p role="status" className="border-b bg-warn/10 px-4 py-2 text-[13px] wrap-anywhere">
        Hookwell paused{" "}
        <Link className="link" href={`/subscriptions/${paused.id}`}>
          {paused.name ?? describeTarget(paused.target)}
        </Link>
        {others.length > 0 && ` and ${countOf(others.length, "other subscription")}`}, because the target
        keeps failing. The backlog is kept.
      </p>
    )
  );
}

export function SubscriptionList(): ReactNode {
  const empty = (
    <EmptyState
      icon={Forward}
      title="No subscriptions yet"
      description="Forward an endpoint's requests to your own URL, or send events to a chat, a workflow or an agent."
    />
  );
  return (
    <Page
      title="Subscriptions"
      description="Each delivers what one source gets, and retries until it has arrived."
      action={<SubscribeLink label="New subscription" variant="primary" />}
    >
      <ResourceList query={useList<Subscription>("/subscriptions")} empty={empty}>
        {({ id, name, target, sourceName, paused, pendingCount, failedCount }) => (
          <ResourceRow
            key={id}
            title={<RowLink href={`/subscriptions/${id}`}>{name ?? describeTarget(target)}</RowLink>}
            details={dotted(`From ${sourceName}`, name && describeTarget(target))}
          >
            {paused && <Badge tone="warn">Paused</Badge>}
            {pendingCount > 0 && <Badge tone="info">{pendingCount.toLocaleString("en")} pending</Badge>}
            {failedCount > 0 && <Badge tone="bad">{failedCount.toLocaleString("en")} failed</Badge>}
          </ResourceRow>
        )}
      </ResourceList>
    </Page>
  );
}

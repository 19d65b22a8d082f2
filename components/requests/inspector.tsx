"use client";

import clsx from "clsx";
import { useState, type ReactNode } from "react";
import { useEndpoint } from "@/components/endpoints/endpoint-context";
import { LiveIndicator } from "@/components/live/live-indicator";
import { ErrorState, Loading } from "@/components/ui/states";
import { useUrlState } from "@/components/ui/use-url-state";
import { FirstRequest } from "./first-request";
import { RequestDetail } from "./request-detail";
import { RequestList } from "./request-list";
import { useRequestFeed } from "./use-request-feed";

export function Inspector(): ReactNode {
  const [{ rows, waiting, error }, feed] = useRequestFeed(useEndpoint().slug);
  const [url, setUrl] = useUrlState();
  // Without a choice the first request seen is shown, and stays.
  const [firstSeenId, setFirstSeenId] = useState<string>();
  if (!firstSeenId && rows?.[0]) setFirstSeenId(rows[0].id);
  const selectedId = url.request ?? firstSeenId;

  if (!rows) return error ? <ErrorState error={error} onRetry={() => feed.start()} /> : <Loading />;
  if (rows.length === 0) return <FirstRequest />;

  function step(by: number): void {
    const index = rows?.findIndex((row) => row.id === selectedId) ?? 0;
    setUrl({ request: rows?.[Math.max(0, Math.min(rows.length - 1, index + by))]?.id });
  }

  return (
    <div className="flex min-h-0 flex-1">
      <section
        aria-label="Request list"
        className={clsx(
          "w-full shrink-0 flex-col md:flex md:w-80 md:border-r xl:w-96",
          url.request ? "hidden" : "flex",
        )}
      >
        <RequestList
          rows={rows}
          waiting={waiting}
          selectedId={selectedId}
          onSelect={(row) => setUrl({ request: row.id })}
          onStep={step}
          onScrolledAway={(isAway) => feed.setHeld(isAway)}
          onNearEnd={() => void feed.loadOlder()}
        />
        <footer className="border-t px-4 py-2">
          <LiveIndicator />
        </footer>
      </section>
      <section
        aria-label="Request"
        className={clsx("min-w-0 flex-1 flex-col md:flex", url.request ? "flex" : "hidden")}
      >
        {selectedId && <RequestDetail id={selectedId} />}
      </section>
    </div>
  );
}

"use client";

import { Unplug } from "lucide-react";
import Link from "next/link";
import { useParams } from "next/navigation";
import type { ReactNode } from "react";
import { useResource } from "@/components/api/queries";
import { buttonClass } from "@/components/ui/button";
import { CopyField } from "@/components/ui/copy";
import { EmptyState, Loaded } from "@/components/ui/states";
import { TabLinks } from "@/components/ui/tabs";
import type { Endpoint } from "@/lib/endpoints/schemas";
import { isApiError } from "@/lib/platform/errors";
import { EndpointContext } from "./endpoint-context";

function EndpointHeader({ endpoint }: { endpoint: Endpoint }): ReactNode {
  const base = `/endpoints/${endpoint.slug}`;
  return (
    <header>
      <div className="flex flex-wrap items-center gap-x-4 gap-y-2 px-4 pt-3 pb-1">
        <h1 className="min-w-0 flex-1 truncate text-lg font-semibold tracking-tight">{endpoint.name}</h1>
        <CopyField text={endpoint.url} what="the URL" className="w-full md:w-auto" />
      </div>
      <TabLinks
        label="Endpoint"
        links={[
          { href: base, label: "Requests" },
          { href: `${base}/mock`, label: "Mock reply" },
          { href: `${base}/settings`, label: "Settings" },
        ]}
      />
    </header>
  );
}

export function EndpointFrame({ children }: { children: ReactNode }): ReactNode {
  const { slug } = useParams<{ slug: string }>();
  const query = useResource<Endpoint>(`/endpoints/${slug}`);
  if (isApiError(query.error) && query.error.status === 404) {
    return (
      <EmptyState
        icon={Unplug}
        title="No such endpoint"
        description="It was deleted or has expired, or it belongs to another workspace."
      >
        <Link href="/endpoints" className={buttonClass()}>
          Go to your endpoints
        </Link>
      </EmptyState>
    );
  }
  return (
    <Loaded query={query}>
      {(endpoint) => (
        <EndpointContext key={endpoint.id} value={endpoint}>
          <EndpointHeader endpoint={endpoint} />
          {children}
        </EndpointContext>
      )}
    </Loaded>
  );
}

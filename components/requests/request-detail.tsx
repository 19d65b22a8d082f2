import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { apiBytes } from "@/components/api/client";
import { useResource } from "@/components/api/queries";
import { CodeView } from "@/components/ui/code-view";
import { formatBytes, formatInstant } from "@/components/ui/format";
import { PairTable } from "@/components/ui/pair-table";
import { Loaded } from "@/components/ui/states";
import { Tabs } from "@/components/ui/tabs";
import { useUrlState } from "@/components/ui/use-url-state";
import type { CapturedRequest } from "@/lib/requests/schemas";
import { MethodLabel, pathAndQuery } from "./labels";

export function RequestDetail({ id }: { id: string }): ReactNode {
  const [url, setUrl] = useUrlState();
  const body = useQuery({
    queryKey: ["body", id],
    queryFn: async () => new TextDecoder().decode(await apiBytes(`/requests/${id}/body`)),
  });
  return (
    <Loaded query={useResource<CapturedRequest>(`/requests/${id}`)}>
      {(request) => (
        <>
          <header className="px-4 pt-3">
            <h2 className="flex gap-2 font-mono">
              <MethodLabel method={request.method} /> {pathAndQuery(request)}
            </h2>
            <p className="text-muted">
              {[formatInstant(request.receivedAt), request.ip, formatBytes(request.size)].join(" · ")}
            </p>
          </header>
          <Tabs
            label="Request details"
            value={url.tab ?? "body"}
            onChange={(tab) => setUrl({ tab })}
            tabs={[
              {
                id: "body",
                label: "Body",
                content: <Loaded query={body}>{(text) => <CodeView label="Body" text={text} />}</Loaded>,
              },
              {
                id: "headers",
                label: "Headers",
                content: <PairTable label="Headers" pairs={request.headers} />,
              },
              {
                id: "query",
                label: "Query",
                content: <PairTable label="Query" pairs={[...new URLSearchParams(request.rawQuery)]} />,
              },
            ]}
          />
        </>
      )}
    </Loaded>
  );
}

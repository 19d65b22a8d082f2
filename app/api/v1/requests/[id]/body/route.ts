import { download } from "@/lib/api/download";
import { route } from "@/lib/api/route";
import { getRequestBody } from "@/lib/requests/requests";

export const GET = route(
  {
    operationId: "getRequestBody",
    summary: "Download a request's body, byte for byte",
    access: "viewer",
    response: { mediaTypes: ["application/octet-stream"] },
  },
  async ({ actor, param }) => download(await getRequestBody(actor.scope, param("id")), `${param("id")}.bin`),
);

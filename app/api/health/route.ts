import { errorResponse } from "@/lib/api/failure";
import { acceptsWrites } from "@/lib/platform/database/health";
import { unavailable } from "@/lib/platform/errors";

export async function GET(): Promise<Response> {
  if (!(await acceptsWrites())) return errorResponse(unavailable("The database is not taking writes."));
  return Response.json({ status: "ok" }, { headers: { "Cache-Control": "no-store" } });
}

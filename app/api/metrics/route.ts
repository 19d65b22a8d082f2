import { errorResponse, toApiError } from "@/lib/api/failure";
import { arrivalOf } from "@/lib/platform/arrivals";
import { scrape } from "@/lib/status/prometheus";

export async function GET(request: Request): Promise<Response> {
  try {
    return await scrape(arrivalOf(request.headers).message);
  } catch (error) {
    return errorResponse(await toApiError(error));
  }
}

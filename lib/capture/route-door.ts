import { errorResponse, toApiError } from "@/lib/api/failure";
import { arrivalOf } from "@/lib/platform/arrivals";
import { capturePipeline } from "./pipeline";

/** The door for Next's route handlers. It reads the original message, because the `Request` is a rewritten copy. */
export async function captureFromRoute(request: Request): Promise<Response> {
  try {
    const { statusCode, headers, body } = await capturePipeline().receive(arrivalOf(request.headers));
    // A `Response` cannot carry a 1xx status.
    return new Response(body ? Buffer.from(body) : null, { status: Math.max(statusCode, 200), headers });
  } catch (error) {
    return errorResponse(await toApiError(error));
  }
}

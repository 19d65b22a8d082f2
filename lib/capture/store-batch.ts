import { chargeQuotas } from "@/lib/plans/quota";
import { capturePool, inTransaction, type Queryable } from "@/lib/platform/database/pool";
import { errorCode, notFound, type ApiError } from "@/lib/platform/errors";
import { storeRequests, type Capture } from "./store-requests";

export type StoreOutcome = "stored" | ApiError;

function payerOf({ endpoint, admission }: Capture): string | undefined {
  return endpoint.hasQuota && !admission.isUnproven ? endpoint.workspaceId : undefined;
}

async function store(
  database: Queryable,
  captures: Capture[],
  refusals: (ApiError | undefined)[],
): Promise<StoreOutcome[]> {
  const admitted = captures.filter((_, index) => !refusals[index]);
  const storedOn = admitted.length > 0 ? await storeRequests(database, admitted) : undefined;
  return captures.map(
    ({ endpoint }, index) =>
      refusals[index] ?? (storedOn?.has(endpoint.id) ? "stored" : notFound("endpoint")),
  );
}

/** Commits a batch. It is one statement unless something else must commit with it. */
export function storeBatch(captures: Capture[]): Promise<StoreOutcome[]> {
  if (!captures.some(payerOf)) return store(capturePool(), captures, []);
  return inTransaction(capturePool(), async (transaction) =>
    store(transaction, captures, await chargeQuotas(transaction, captures.map(payerOf))),
  );
}

/** Bad data, a broken constraint, a deadlock, a row too large or a trigger: errors that a smaller batch may avoid. */
export function isRowFault(error: unknown): boolean {
  return /^(22|23|40|54|P0)\w{3}$/.test(errorCode(error) ?? "");
}

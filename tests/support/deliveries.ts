import { expect } from "vitest";

export const subscribe = (me, source, url, { target, ...rest } = {}) =>
  me.post("/subscriptions", { source, target: { type: "http", url, ...target }, ...rest });

/** Waits until a subscription has so many deliveries and none is pending, and returns them oldest first. */
export async function settled(me, { id }, count = 1, timeout = undefined) {
  let rows;
  await expect
    .poll(
      async () =>
        (rows = await me.all(`/deliveries?subscription=${id}`)).filter(({ status }) => status !== "pending")
          .length,
      timeout && { timeout },
    )
    .toBe(count);
  return rows.reverse();
}

export const bodiesAt = (target) => target.received.map(({ body }) => JSON.parse(body));

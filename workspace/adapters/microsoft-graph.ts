import {
  defineAdapter,
  expiresIn,
  parseDate,
  randomSecret,
  secretsEqual,
  z,
  type AdapterIntegration,
} from "hookwell/sdk";

const configSchema = z.object({
  resource: z
    .string()
    .trim()
    .min(1)
    .meta({ title: "Resource", description: "Such as users/ID/mailFolders('inbox')/messages." }),
  changeTypes: z
    .array(z.enum(["created", "updated", "deleted"]))
    .min(1)
    .default(["created"])
    .meta({ title: "Changes", description: "Of created, updated and deleted." }),
  lifetimeMinutes: z.int().min(45).max(43_200).default(4200).meta({
    title: "Lifetime in minutes",
    description: "4200 suits every resource but presence, which allows 60.",
  }),
});

const notificationsSchema = z.object({
  value: z
    .array(
      z.looseObject({
        clientState: z.string().nullish(),
        changeType: z.string().nullish(),
        lifecycleEvent: z.string().nullish(),
      }),
    )
    .min(1),
});

function subscriptionIn(answer: Awaited<ReturnType<AdapterIntegration["request"]>>): {
  externalId?: string;
  expiresAt?: Date;
} {
  const { id, expirationDateTime, error } = (answer.json ?? {}) as {
    id?: string;
    expirationDateTime?: string;
    error?: { message?: string };
  };
  if (!answer.ok)
    throw new Error(`Microsoft Graph answered ${answer.status}: ${error?.message ?? "no reason given"}`);
  return { externalId: id, expiresAt: parseDate(expirationDateTime) };
}

export default defineAdapter<z.output<typeof configSchema>, { clientState: string }>({
  displayName: "Microsoft Graph",
  description: "Subscribes to changes of mail, calendars, files or Teams, and keeps the subscription alive.",
  integration: "microsoft",
  configSchema,

  async subscribe(url, { resource, changeTypes, lifetimeMinutes }, graph) {
    const clientState = randomSecret();
    const answer = await graph.request("POST", "/subscriptions", {
      resource,
      changeType: changeTypes.join(","),
      notificationUrl: url,
      lifecycleNotificationUrl: url,
      expirationDateTime: expiresIn(lifetimeMinutes * 60),
      clientState,
    });
    return { ...subscriptionIn(answer), state: { clientState } };
  },

  async renew({ externalId }, { lifetimeMinutes }, graph) {
    const answer = await graph.request("PATCH", `/subscriptions/${externalId}`, {
      expirationDateTime: expiresIn(lifetimeMinutes * 60),
    });
    return answer.status === 404 ? undefined : subscriptionIn(answer);
  },

  async unsubscribe({ externalId }, _config, graph) {
    await graph.request("DELETE", `/subscriptions/${externalId}`);
  },

  handleRequest({ query, json }, _config, { clientState: expected }) {
    if (query.validationToken)
      return { type: "handshake", headers: { "Content-Type": "text/plain" }, body: query.validationToken };
    // One request can mix subscriptions, so each item must prove itself.
    const items = (notificationsSchema.safeParse(json).data?.value ?? []).filter(
      ({ clientState }) => expected && secretsEqual(clientState ?? "", expected),
    );
    if (items.length === 0)
      return {
        type: "rejection",
        status: 401,
        message: "No notification has this subscription's clientState.",
      };
    const has = (name: string): boolean => items.some(({ lifecycleEvent }) => lifecycleEvent === name);
    return {
      type: "delivery",
      status: 202,
      events: items.map(({ clientState, ...data }) => ({
        data,
        eventType: data.lifecycleEvent ? `lifecycle.${data.lifecycleEvent}` : (data.changeType ?? undefined),
      })),
      afterwards: has("subscriptionRemoved")
        ? "resubscribe"
        : has("reauthorizationRequired")
          ? "renew"
          : undefined,
    };
  },
});

import type { Metadata } from "next";

export { SubscriptionPage as default } from "@/components/subscriptions/subscription-page";

export const metadata: Metadata = { title: "Subscription" };

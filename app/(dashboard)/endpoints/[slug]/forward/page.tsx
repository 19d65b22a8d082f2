import type { Metadata } from "next";

export { ForwardPage as default } from "@/components/subscriptions/forward-page";

export const metadata: Metadata = { title: "Forward" };

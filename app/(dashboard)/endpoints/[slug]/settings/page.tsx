import type { Metadata } from "next";

export { EndpointSettings as default } from "@/components/endpoints/endpoint-settings";

export const metadata: Metadata = { title: "Endpoint settings" };

import type { Metadata } from "next";

export { AdapterPage as default } from "@/components/adapters/adapter-page";

export const metadata: Metadata = { title: "Adapter" };

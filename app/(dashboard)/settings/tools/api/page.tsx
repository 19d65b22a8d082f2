import type { Metadata } from "next";

export { ApiReference as default } from "@/components/tools/api-reference";

export const metadata: Metadata = { title: "API reference" };

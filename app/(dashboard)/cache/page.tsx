import type { Metadata } from "next";

export { CachePage as default } from "@/components/cache/cache-page";

export const metadata: Metadata = { title: "Cache" };

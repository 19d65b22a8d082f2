import type { Metadata } from "next";

export { LinkPage as default } from "@/components/accounts/link-page";

export const metadata: Metadata = { title: "Link an account" };

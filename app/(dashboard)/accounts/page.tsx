import type { Metadata } from "next";

export { AccountsPage as default } from "@/components/accounts/accounts-page";

export const metadata: Metadata = { title: "Linked accounts" };

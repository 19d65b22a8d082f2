import type { Metadata } from "next";

export { SandboxPhone as default } from "@/components/accounts/sandbox-phone";

export const metadata: Metadata = { title: "Sandbox phone" };

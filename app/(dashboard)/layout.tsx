import type { ReactNode } from "react";
import { SignInRedirect } from "@/components/people/sign-in-redirect";
import { AppShell } from "@/components/shell/app-shell";
import { toMe } from "@/lib/api/actor";
import { pageActor } from "@/lib/api/page-actor";

export default async function DashboardLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const actor = await pageActor();
  return actor ? <AppShell me={toMe(actor)}>{children}</AppShell> : <SignInRedirect />;
}

import {
  Building2,
  ChartColumn,
  Gauge,
  KeyRound,
  UserRound,
  Users,
  Webhook,
  type LucideIcon,
} from "lucide-react";
import type { Me } from "@/lib/people/schemas";

interface Destination {
  href: string;
  label: string;
  icon: LucideIcon;
}

interface NavigationGroup {
  label?: string;
  isShownTo?: (me: Me) => boolean;
  destinations: Destination[];
}

const GROUPS: NavigationGroup[] = [
  {
    destinations: [
      { href: "/endpoints", label: "Endpoints", icon: Webhook },
      { href: "/overview", label: "Overview", icon: ChartColumn },
    ],
  },
  {
    label: "Settings",
    isShownTo: (me) => !me.user.isGuest,
    destinations: [
      { href: "/settings/workspace", label: "Workspace", icon: Building2 },
      { href: "/settings/keys", label: "API keys", icon: KeyRound },
      { href: "/settings/account", label: "Account", icon: UserRound },
    ],
  },
  {
    label: "Admin",
    isShownTo: (me) => me.user.isAdmin,
    destinations: [
      { href: "/admin/people", label: "People", icon: Users },
      { href: "/admin/access", label: "Access and plans", icon: Gauge },
    ],
  },
];

export function navigationFor(me: Me): NavigationGroup[] {
  return GROUPS.filter((group) => group.isShownTo?.(me) ?? true);
}

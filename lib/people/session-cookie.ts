import { parse } from "cookie";
import { decode } from "next-auth/jwt";
import { COOKIE_PREFIX } from "@/lib/platform/cookies";
import { derivedKey } from "@/lib/platform/master-secret";
import { settings } from "@/lib/platform/settings";

export interface CookieDefinition {
  name: string;
  options: { httpOnly: true; sameSite: "lax"; path: "/"; secure: boolean; maxAge?: number };
}

export function ownCookie(name: string, maxAge?: number): CookieDefinition {
  const secure = settings().PUBLIC_URL.startsWith("https:");
  return {
    name: `${secure ? "__Host-" : ""}${COOKIE_PREFIX}${name}`,
    options: { httpOnly: true, sameSite: "lax", path: "/", secure, ...(maxAge && { maxAge }) },
  };
}

export function cookieSecret(): string {
  return derivedKey("sign-in").toString("hex");
}

export async function sessionIdFromCookies(
  cookieHeader: string | null | undefined,
): Promise<string | undefined> {
  const token = parse(cookieHeader ?? "")[ownCookie("session").name];
  const claims = await decode({ token, secret: cookieSecret() }).catch(() => null);
  return typeof claims?.sessionId === "string" ? claims.sessionId : undefined;
}

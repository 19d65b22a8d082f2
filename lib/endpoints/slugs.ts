import { randomText } from "@/lib/platform/ids";

/** 100 bits, without the letters that are mistaken for digits. */
export function newSlug(): string {
  return randomText(20, "0123456789abcdefghjkmnpqrstvwxyz");
}

export function couldBeSlug(text: string): boolean {
  return /^[0-9a-z]{20}$/.test(text);
}

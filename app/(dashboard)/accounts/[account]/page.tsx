import type { Metadata } from "next";

export { ChatsPage as default } from "@/components/accounts/chats-page";

export const metadata: Metadata = { title: "Chats" };

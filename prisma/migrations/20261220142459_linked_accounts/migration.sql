-- AlterTable
ALTER TABLE "subscriptions" ADD COLUMN     "account_id" TEXT;

-- CreateTable
CREATE TABLE "linked_accounts" (
    "id" TEXT NOT NULL,
    "workspace_id" TEXT NOT NULL,
    "provider" TEXT NOT NULL,
    "driver" TEXT NOT NULL,
    "user_id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "status" TEXT NOT NULL DEFAULT 'connecting',
    "status_code" TEXT,
    "status_reason" TEXT,
    "proxy" TEXT,
    "generation" INTEGER NOT NULL DEFAULT 0,
    "needs_holder" BOOLEAN NOT NULL DEFAULT true,
    "holder" TEXT,
    "held_until" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "linked_accounts_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "account_keys" (
    "account_id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "value" TEXT NOT NULL,

    CONSTRAINT "account_keys_pkey" PRIMARY KEY ("account_id","name")
);

-- CreateTable
CREATE TABLE "account_calls" (
    "id" TEXT NOT NULL,
    "account_id" TEXT NOT NULL,
    "request" TEXT NOT NULL,
    "is_taken" BOOLEAN NOT NULL DEFAULT false,
    "answer" TEXT,

    CONSTRAINT "account_calls_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "account_chats" (
    "account_id" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "name" TEXT,
    "type" TEXT NOT NULL,
    "last_message_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "account_chats_pkey" PRIMARY KEY ("account_id","id")
);

-- CreateTable
CREATE TABLE "account_messages" (
    "position" BIGSERIAL NOT NULL,
    "account_id" TEXT NOT NULL,
    "chat_id" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "sent_at" TIMESTAMPTZ(3) NOT NULL,
    "content" TEXT NOT NULL,

    CONSTRAINT "account_messages_pkey" PRIMARY KEY ("account_id","chat_id","id")
);

-- CreateTable
CREATE TABLE "link_intents" (
    "id" TEXT NOT NULL,
    "workspace_id" TEXT NOT NULL,
    "input" TEXT NOT NULL,
    "step" TEXT,
    "version" INTEGER NOT NULL DEFAULT 0,
    "served_version" INTEGER NOT NULL DEFAULT 0,
    "answer" TEXT,
    "account_id" TEXT,
    "generation" INTEGER NOT NULL DEFAULT 0,
    "needs_holder" BOOLEAN NOT NULL DEFAULT true,
    "holder" TEXT,
    "held_until" TIMESTAMPTZ(3),
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "link_intents_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "linked_accounts_workspace_id_driver_provider_user_id_key" ON "linked_accounts"("workspace_id", "driver", "provider", "user_id");

-- CreateIndex
CREATE INDEX "account_calls_account_id_idx" ON "account_calls"("account_id");

-- CreateIndex
CREATE INDEX "account_messages_account_id_chat_id_sent_at_position_idx" ON "account_messages"("account_id", "chat_id", "sent_at", "position");

-- CreateIndex
CREATE INDEX "link_intents_workspace_id_idx" ON "link_intents"("workspace_id");

-- AddForeignKey
ALTER TABLE "linked_accounts" ADD CONSTRAINT "linked_accounts_workspace_id_fkey" FOREIGN KEY ("workspace_id") REFERENCES "workspaces"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "account_keys" ADD CONSTRAINT "account_keys_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "linked_accounts"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "account_calls" ADD CONSTRAINT "account_calls_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "linked_accounts"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "account_chats" ADD CONSTRAINT "account_chats_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "linked_accounts"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "account_messages" ADD CONSTRAINT "account_messages_account_id_chat_id_fkey" FOREIGN KEY ("account_id", "chat_id") REFERENCES "account_chats"("account_id", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "link_intents" ADD CONSTRAINT "link_intents_workspace_id_fkey" FOREIGN KEY ("workspace_id") REFERENCES "workspaces"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "subscriptions" ADD CONSTRAINT "subscriptions_account_id_fkey" FOREIGN KEY ("account_id") REFERENCES "linked_accounts"("id") ON DELETE CASCADE ON UPDATE CASCADE;

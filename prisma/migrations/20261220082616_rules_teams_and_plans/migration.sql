-- CreateEnum
CREATE TYPE "verification" AS ENUM ('none', 'valid', 'invalid');

-- AlterTable
ALTER TABLE "endpoints" ADD COLUMN     "counted_seq" BIGINT NOT NULL DEFAULT 0,
ADD COLUMN     "retention_seconds" INTEGER,
ADD COLUMN     "rules" JSON NOT NULL DEFAULT '[]';

-- AlterTable
ALTER TABLE "requests" ADD COLUMN     "verification" "verification" NOT NULL DEFAULT 'none';

-- AlterTable
ALTER TABLE "sessions" ADD COLUMN     "workspace_id" TEXT;

-- AlterTable
ALTER TABLE "users" ALTER COLUMN "email" DROP NOT NULL;

-- AlterTable
ALTER TABLE "workspaces" ADD COLUMN     "is_guest" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "plan_id" TEXT NOT NULL DEFAULT 'unlimited',
ADD COLUMN     "usage" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN     "usage_since" TIMESTAMPTZ(3);

-- CreateTable
CREATE TABLE "plans" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "request_limit" INTEGER,
    "window_seconds" INTEGER NOT NULL,

    CONSTRAINT "plans_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "server_options" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "allow_guests" BOOLEAN NOT NULL DEFAULT true,
    "open_sign_up" BOOLEAN NOT NULL DEFAULT false,
    "default_plan_id" TEXT NOT NULL DEFAULT 'unlimited',

    CONSTRAINT "server_options_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "mock_counters" (
    "endpoint_id" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "count" BIGINT NOT NULL,
    "counted_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "mock_counters_pkey" PRIMARY KEY ("endpoint_id","key")
);

-- CreateTable
CREATE TABLE "traffic" (
    "endpoint_id" TEXT NOT NULL,
    "minute" TIMESTAMPTZ(3) NOT NULL,
    "requests" INTEGER NOT NULL,
    "client_errors" INTEGER NOT NULL,
    "server_errors" INTEGER NOT NULL,

    CONSTRAINT "traffic_pkey" PRIMARY KEY ("endpoint_id","minute")
);

-- CreateTable
CREATE TABLE "invitations" (
    "id" TEXT NOT NULL,
    "workspace_id" TEXT NOT NULL,
    "sha256" TEXT NOT NULL,
    "role" "role" NOT NULL,
    "note" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,
    "accepted_by" TEXT,

    CONSTRAINT "invitations_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "invitations_sha256_key" ON "invitations"("sha256");

-- CreateIndex
CREATE INDEX "invitations_workspace_id_idx" ON "invitations"("workspace_id");

-- The plans that a new server starts with
INSERT INTO "plans" ("id", "name", "request_limit", "window_seconds") VALUES
    ('guest', 'Guest', 25, 43200),
    ('free', 'Free', 50, 86400),
    ('pro', 'Pro', 100000, 2592000),
    ('unlimited', 'Unlimited', NULL, 2592000);
INSERT INTO "server_options" DEFAULT VALUES;

-- AddForeignKey
ALTER TABLE "server_options" ADD CONSTRAINT "server_options_default_plan_id_fkey" FOREIGN KEY ("default_plan_id") REFERENCES "plans"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "mock_counters" ADD CONSTRAINT "mock_counters_endpoint_id_fkey" FOREIGN KEY ("endpoint_id") REFERENCES "endpoints"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "traffic" ADD CONSTRAINT "traffic_endpoint_id_fkey" FOREIGN KEY ("endpoint_id") REFERENCES "endpoints"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "workspaces" ADD CONSTRAINT "workspaces_plan_id_fkey" FOREIGN KEY ("plan_id") REFERENCES "plans"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "invitations" ADD CONSTRAINT "invitations_workspace_id_fkey" FOREIGN KEY ("workspace_id") REFERENCES "workspaces"("id") ON DELETE CASCADE ON UPDATE CASCADE;

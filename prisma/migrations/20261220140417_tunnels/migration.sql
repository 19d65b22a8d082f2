-- CreateTable
CREATE TABLE "live_tunnels" (
    "id" TEXT NOT NULL,
    "endpoint_id" TEXT NOT NULL,
    "timeout_ms" INTEGER NOT NULL,
    "until" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "live_tunnels_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "tunnel_answers" (
    "id" TEXT NOT NULL,
    "request_id" TEXT NOT NULL,
    "target" TEXT NOT NULL,
    "is_live" BOOLEAN NOT NULL,
    "duration_ms" INTEGER NOT NULL,
    "error" TEXT,
    "status_code" INTEGER,
    "headers" JSON NOT NULL,
    "body" BYTEA NOT NULL,
    "truncated" BOOLEAN NOT NULL,

    CONSTRAINT "tunnel_answers_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "cli_logins" (
    "code" TEXT NOT NULL,
    "sha256" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,
    "workspace_id" TEXT,
    "user_id" TEXT,

    CONSTRAINT "cli_logins_pkey" PRIMARY KEY ("code")
);

-- CreateIndex
CREATE INDEX "live_tunnels_endpoint_id_idx" ON "live_tunnels"("endpoint_id");

-- CreateIndex
CREATE INDEX "tunnel_answers_request_id_idx" ON "tunnel_answers"("request_id");

-- CreateIndex
CREATE UNIQUE INDEX "cli_logins_sha256_key" ON "cli_logins"("sha256");

-- AddForeignKey
ALTER TABLE "live_tunnels" ADD CONSTRAINT "live_tunnels_endpoint_id_fkey" FOREIGN KEY ("endpoint_id") REFERENCES "endpoints"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "tunnel_answers" ADD CONSTRAINT "tunnel_answers_request_id_fkey" FOREIGN KEY ("request_id") REFERENCES "requests"("id") ON DELETE CASCADE ON UPDATE CASCADE;

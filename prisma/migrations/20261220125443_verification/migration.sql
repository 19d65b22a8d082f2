-- CreateEnum
CREATE TYPE "auth_mode" AS ENUM ('enforce', 'observe');

-- CreateEnum
CREATE TYPE "disposition" AS ENUM ('accepted', 'rejected', 'handshake');

-- AlterTable
ALTER TABLE "endpoints" ADD COLUMN     "auth" JSON NOT NULL DEFAULT '[]',
ADD COLUMN     "auth_mode" "auth_mode" NOT NULL DEFAULT 'enforce',
ADD COLUMN     "token_refusal" TEXT,
ADD COLUMN     "token_refused_at" TIMESTAMPTZ(3);

-- AlterTable
ALTER TABLE "requests" ADD COLUMN     "cause" TEXT,
ADD COLUMN     "disposition" "disposition" NOT NULL DEFAULT 'accepted',
ADD COLUMN     "event_type" TEXT;

-- CreateTable
CREATE TABLE "nonces" (
    "endpoint_id" TEXT NOT NULL,
    "sha256" TEXT NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "nonces_pkey" PRIMARY KEY ("endpoint_id","sha256")
);

-- AddForeignKey
ALTER TABLE "nonces" ADD CONSTRAINT "nonces_endpoint_id_fkey" FOREIGN KEY ("endpoint_id") REFERENCES "endpoints"("id") ON DELETE CASCADE ON UPDATE CASCADE;

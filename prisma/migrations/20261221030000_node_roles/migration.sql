-- Running nodes write their rows anew within seconds.
DELETE FROM "nodes";

ALTER TABLE "nodes" ADD COLUMN "role" TEXT NOT NULL,
ADD COLUMN "version" TEXT NOT NULL,
ADD COLUMN "secret_check" TEXT NOT NULL,
ADD COLUMN "resident_bytes" BIGINT NOT NULL;

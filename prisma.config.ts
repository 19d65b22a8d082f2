import { defineConfig } from "prisma/config";

// `npm run migration` supplies a throwaway database. Generating the client needs none.
export default defineConfig({
  schema: "prisma/schema",
  migrations: { path: "prisma/migrations" },
  datasource: { url: process.env.DATABASE_URL ?? "postgresql://" },
});

import type { NextConfig } from "next";

const config: NextConfig = {
  poweredByHeader: false,
  agentRules: false,
  devIndicators: false,
  // A sender's trailing slash is part of its request, and most senders do not follow a redirect.
  skipTrailingSlashRedirect: true,
  allowedDevOrigins: ["127.0.0.1"],
  // A node that only captures never needs most routes in memory.
  experimental: { preloadEntriesOnStart: false },
  serverExternalPackages: ["graphile-worker", "esbuild", "@mtcute/node", "@fuman/node", "prom-client"],
  // `npm run check:types` does that, with the development packages that `npm start` does not install.
  typescript: { ignoreBuildErrors: true },
  turbopack: { root: import.meta.dirname },
  headers: () => [
    {
      source: "/((?!w/|v1/).*)",
      headers: [
        { key: "X-Frame-Options", value: "DENY" },
        { key: "X-Content-Type-Options", value: "nosniff" },
        // Page addresses hold slugs and tokens.
        { key: "Referrer-Policy", value: "same-origin" },
      ],
    },
  ],
};

export default config;

import type { NextConfig } from "next";

const config: NextConfig = {
  poweredByHeader: false,
  devIndicators: false,
  images: { unoptimized: true },
  // `npm test` runs tsc, so a build need not wait for it.
  typescript: { ignoreBuildErrors: true },
  redirects: async () => [{ source: "/api-keys", destination: "/keys", permanent: false }],
  turbopack: { root: import.meta.dirname },
};

export default config;

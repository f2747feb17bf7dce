import { defineConfig } from "vite";

export default defineConfig({
  // Relative, so that the page works from any folder.
  base: "./",
  publicDir: "src/generated/public",
  build: { assetsInlineLimit: 0, chunkSizeWarningLimit: 900 },
  worker: { format: "es" },
});

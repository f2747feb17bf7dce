import { defineConfig } from "vite";

export default defineConfig({
  // Relative, so that the page works from any folder.
  base: "./",
  build: { chunkSizeWarningLimit: 900 },
  worker: { format: "es" },
});

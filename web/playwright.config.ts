import { defineConfig } from "@playwright/test";

const port = Number(process.env.PORT ?? 24317);

export default defineConfig({
  testDir: "tests",
  fullyParallel: true,
  timeout: 120_000,
  expect: { timeout: 40_000 },
  reporter: "list",
  use: {
    baseURL: `http://127.0.0.1:${port}/some/folder/`,
    viewport: { width: 1280, height: 800 },
    permissions: ["clipboard-read", "clipboard-write"],
    launchOptions: { executablePath: process.env.CHROMIUM },
  },
  webServer: { command: `node tests/server.js ${port}`, port },
});

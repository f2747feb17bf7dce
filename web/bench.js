// How many times longer Continue takes than Run, from the click to the end, for the C programs of a
// folder. NAME.in is the input of NAME.c. Usage, after `web/build`: node bench.js FOLDER

import { spawn } from "node:child_process";
import { log } from "node:console";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { performance } from "node:perf_hooks";
import { argv, env } from "node:process";

import { chromium, expect } from "@playwright/test";

const PORT = 24320;
const PATIENCE = { timeout: 600_000 };

const server = spawn("node", ["tests/server.js", PORT], { cwd: import.meta.dirname });
const browser = await chromium.launch({ executablePath: env.CHROMIUM });
try {
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${PORT}/some/folder/`);
  await expect(page.locator("#status")).toHaveText("Ready", PATIENCE);
  for (const name of readdirSync(argv[2]).filter((file) => file.endsWith(".c"))) {
    const [source, input] = [name, name.replace(/c$/, "in")].map((file) => join(argv[2], file));
    await page.setInputFiles("#file", source);
    await expect(page.locator("#name")).toHaveValue(name.slice(0, -2));
    await page.fill("#input", existsSync(input) ? readFileSync(input, "utf8") : "\n");
    await expect(page.locator("#translation-panel")).toHaveAttribute("aria-busy", "false", PATIENCE);
    const seconds = [];
    for (const motion of ["#run", "#continue"]) {
      const start = performance.now();
      await page.click(motion);
      await page.waitForFunction(() => /^(Finished|Error)/.test(globalThis.document.getElementById("status").textContent), null, PATIENCE);
      seconds.push((performance.now() - start) / 1000);
    }
    log(`${name}: Run ${seconds[0].toFixed(2)} s, Continue ${(seconds[1] / seconds[0]).toFixed(1)} times that`);
  }
} finally {
  await browser.close();
  server.kill();
}

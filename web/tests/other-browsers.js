// The main paths and Stop, in Firefox and in WebKitGTK, which Playwright cannot drive as Debian has them.
// Screenshots go to test-results.

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { execSync, spawn } from "node:child_process";
import { log } from "node:console";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";

import puppeteer from "puppeteer-core";

const [PORT, DRIVER_PORT] = [24318, 24319];
const ADDRESS = `http://127.0.0.1:${PORT}/some/folder/`;
const shell = (command) => execSync(command, { encoding: "utf8" }).trim();
const groups = [];
const start = (command, ...words) => groups[groups.push(spawn(command, words, { detached: true, stdio: "ignore" })) - 1];

async function until(what, test) {
  for (let tries = 0; tries < 600; tries++, await sleep(100)) {
    if (await test().catch(() => false)) return;
  }
  assert.fail(`gave up waiting for ${what}`);
}

async function firefox() {
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: shell("command -v firefox-esr"), defaultViewport: { width: 1280, height: 800 } });
  const page = await browser.newPage();
  await page.goto(ADDRESS);
  return {
    root: browser.process().pid,
    evaluate: (expression) => page.evaluate(expression),
    click: (selector) => page.click(selector),
    type: (selector, text) => page.type(selector, text),
    screenshot: () => page.screenshot(),
    close: () => browser.close(),
  };
}

async function webkit() {
  const driver = start("xvfb-run", "-a", "-s", "-screen 0 1400x1000x24", "WebKitWebDriver", "--host=127.0.0.1", `--port=${DRIVER_PORT}`);
  const send = async (method, path, body) => {
    const response = await globalThis.fetch(`http://127.0.0.1:${DRIVER_PORT}${path}`, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    assert.ok(response.ok, JSON.stringify(value));
    return value;
  };
  await until("the driver", () => send("GET", "/status"));
  const options = { binary: shell("ls /usr/lib/*/webkit2gtk-*/MiniBrowser | head -n 1"), args: ["--automation"] };
  const session = `/session/${(await send("POST", "/session", { capabilities: { alwaysMatch: { "webkitgtk:browserOptions": options } } })).sessionId}`;
  const find = async (value) => `${session}/element/${Object.values(await send("POST", `${session}/element`, { using: "css selector", value }))[0]}`;
  await send("POST", `${session}/window/rect`, { width: 1280, height: 900 });
  await send("POST", `${session}/url`, { url: ADDRESS });
  return {
    root: driver.pid,
    evaluate: (expression) => send("POST", `${session}/execute/sync`, { script: `return ${expression}`, args: [] }),
    click: async (selector) => send("POST", `${await find(selector)}/click`, {}),
    type: async (selector, text) => send("POST", `${await find(selector)}/value`, { text: text.replaceAll("\n", "\uE007") }),
    screenshot: async () => Buffer.from(await send("GET", `${session}/screenshot`), "base64"),
    close: () => send("DELETE", session),
  };
}

/** The processor time of a process and all below it, in hundredths of a second. */
function ticks(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ");
  const children = shell(`cat /proc/${pid}/task/*/children`).split(/\s+/).filter(Boolean);
  return children.reduce((sum, child) => sum + ticks(child), Number(fields[11]) + Number(fields[12]));
}

async function tryOut(name, page) {
  const text = (selector) => page.evaluate(`document.querySelector("${selector}").textContent`);
  const shows = (selector, wanted) => until(`${wanted} in ${name}'s ${selector}`, async () => (await text(selector)).includes(wanted));
  const choose = (id, value) => page.evaluate(`Object.assign(document.getElementById("${id}"), { value: "${value}" }).dispatchEvent(new Event("change"))`);
  await shows("#status", "Ready");
  await page.click("#run");
  await shows(".xterm-rows", "danced by a tape");
  for (const line of ["int rounds", "printf"]) {
    await page.click("#step");
    await shows("#editor .cm-line:has(.current)", line);
  }
  await shows("#variables", "rounds6");
  await shows("#size", "B");
  writeFileSync(`test-results/${name}.png`, await page.screenshot());

  await choose("open", "hanoi.c");
  await page.click("#run");
  await shows("#status", "Waiting");
  await page.type("#output textarea", "2\n");
  await shows(".xterm-rows", "3 moves");
  await choose("open", "bricks.c");
  await page.click("#run");
  await until(`${name}'s picture`, () => page.evaluate(`document.activeElement.id === "picture" && document.activeElement.width === 80`));
  await page.type("#picture", "q");
  await shows("#status", "Finished");
  await choose("open", "hello.bf");
  await until("the translation", () => page.evaluate(`!document.getElementById("copy").disabled`));
  await page.click("#copy");
  await shows("#copy", "Copied");

  await choose("open", "new");
  await choose("language", "bf");
  await page.type("#editor .cm-content", "+[>+[++]]");
  await page.click("#run");
  await sleep(1500);
  await shows("#status", "Running");
  await page.click("#stop");
  await until(`${name} to come to rest`, async () => {
    const before = ticks(page.root);
    await sleep(1000);
    return ticks(page.root) - before < 15;
  });
  log(`${name}: passed`);
}

mkdirSync("test-results", { recursive: true });
start("node", "tests/server.js", PORT.toString());
try {
  await until("the server", () => globalThis.fetch(ADDRESS));
  for (const open of [firefox, webkit]) {
    const page = await open();
    await tryOut(open.name, page).finally(page.close);
  }
} finally {
  for (const group of groups) process.kill(-group.pid);
}

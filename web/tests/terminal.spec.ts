import { expect, link, linkToC, test } from "./page";

const printing = (text) => linkToC(`#include <stdio.h>\nint main(void) { fputs(${JSON.stringify(text)}, stdout); }`);
const rows = (app) => app.output.locator("> div").filter({ hasText: /\S/ });

async function waiting(app, text) {
  await app.visit(link({ text }));
  await app.press("Run");
  await expect(app.keys).toBeFocused();
}

test("a narrower terminal keeps all of its last line", async ({ app, page }) => {
  const number = "1234567890".repeat(7);
  await app.visit(printing(number));
  await app.press("Run");
  await expect(rows(app)).toHaveText([number]);
  await page.setViewportSize({ width: 880, height: 800 });
  await expect(rows(app)).toHaveCount(2);
  await expect(app.output).toHaveText(number);
});

test("Backspace shows what the program gets", async ({ app, page }) => {
  for (const [typed, erased, left] of [["a".repeat(100), 97, "aaa"], ["a\tb", 2, "a"], ["가나다", 1, "가나"], ["x(👉ﾟヮﾟ)👉", 4, "x("]]) {
    await waiting(app, ",[.,]");
    await page.keyboard.insertText(typed);
    await expect(app.output).toContainText([...typed].at(-1));
    for (let count = 0; count < erased; count++) await page.keyboard.press("Backspace");
    await page.keyboard.type("!\n");
    await expect(rows(app)).toHaveText([`${left}!`, `${left}!`]);
    expect(await app.saved()).toBe(`${left}!\n`);
  }
});

test("a stopped flood, and the state of the terminal, do not reach the next run", async ({ app }) => {
  await app.visit(linkToC('#include <stdio.h>\nint main(int n, char **words) { if (n > 1) return puts("one\\ntwo"), getchar(); printf("\\33[?25l\\33[20l\\33[31m\\33]11;#00ff00\\a"); for (;;) puts("flood"); }'));
  await app.press("Run");
  await expect(app.at("#output-note")).toContainText("old lines are dropped");
  await app.press("Stop");
  await app.at("#arguments").fill("quiet");
  await app.press("Run");
  await expect(app.status).toHaveText("Waiting for input");
  await expect.poll(() => rows(app).allTextContents(), { timeout: 3000 }).toEqual(["one", "two"]);
  await expect(app.at("#output .xterm-cursor")).toHaveCount(1);
  await expect(app.at("#output [class*=xterm-fg]")).toHaveCount(0);
  await expect(app.at("#output-note")).toHaveText("8 bytes");
});

test("input keeps its order, and one click ends it", async ({ app, page }) => {
  await waiting(app, ",[.,]");
  await page.keyboard.type("a\n");
  await app.at("#input").fill("b");
  await app.keys.focus();
  await page.keyboard.type("c\nd");
  await app.press("End input");
  await expect(app.status).toHaveText("Finished");
  expect(await app.saved()).toBe("a\nbc\nd");
});

test("the terminal leaves the keyboard to someone who is writing", async ({ app, page }) => {
  await app.visit(linkToC("#include <stdio.h>\n#include <unistd.h>\nint main(void) { sleep(2); getchar(); }\n"));
  await app.press("Run");
  await app.source.press("Control+End");
  await page.keyboard.type("// in the mid");
  await expect(app.at("#end-input")).toBeVisible();
  await page.keyboard.type("dle");
  await expect(app.source).toContainText("// in the middle");
  await page.keyboard.press("Control+Enter");
  await expect(app.keys).toBeFocused();
});

test("unprintable bytes are told of, and shown in hex", async ({ app }) => {
  await app.visit(link({ text: ".+.--." }));
  await app.press("Run");
  await expect(app.at("#output-note")).toHaveText("3 bytes, some unprintable");
  await app.press("Hex");
  await expect(app.at("#hex")).toContainText("000000 00 01 ff");
});

test("a wide picture scrolls, and a long line wraps", async ({ app }) => {
  const row = "#.".repeat(70);
  await app.visit(printing(`${row}\n`.repeat(3)));
  await app.press("Run");
  await expect(rows(app)).toHaveText([row, row, row]);
  expect(await app.at("#output").evaluate((pane) => pane.scrollWidth > pane.clientWidth)).toBe(true);
  await app.visit(printing(`${row}\nshort\n`));
  await app.press("Run");
  await expect(rows(app)).toHaveCount(3);
});

test("Input that is filled in before the program asks is read when it does", async ({ app }) => {
  await app.visit(linkToC("#include <stdio.h>\n#include <unistd.h>\nint main(void) { puts(\"soon\"), sleep(2); return getchar(); }"));
  await app.press("Run");
  await expect(app.output).toHaveText("soon");
  await app.at("#input").fill("A");
  await app.at("#input").blur();
  await expect(app.status).toHaveText("Finished with status 65");
});

import { expect, link, sample, test, withoutSuspending } from "./page";

for (const canSuspend of [true, false]) {
  test(`a program waits for typed input, ${canSuspend ? "with" : "without"} promise integration`, async ({ app, page, context }) => {
    if (!canSuspend) await withoutSuspending(context).then(() => page.reload());
    await app.write("c", '#include <stdio.h>\nint main(void) { int n, sum = 0; while (printf("%d? ", sum), scanf("%d", &n) == 1) sum += n; return sum; }');
    await app.press("Run");
    for (const [prompt, answer] of [["0?", "20"], ["20?", "4"]]) {
      await expect(app.output).toContainText(prompt);
      await expect(app.keys).toBeFocused();
      await page.keyboard.type(`${answer}9`);
      await page.keyboard.press("Backspace");
      await page.keyboard.press("Enter");
    }
    await expect(app.output).toContainText("24?");
    await page.keyboard.press("Control+d");
    await expect(app.status).toHaveText("Finished with status 24");
    expect(await app.saved()).toBe("0? 20? 24? ");
    await app.write("bf", ",[.,]");
    await app.press("Run");
    for (const line of ["one", "two"]) {
      await expect(app.status).toHaveText("Waiting for input");
      await page.keyboard.type(`${line}\n`);
      await expect(app.output).toContainText(line + line);
    }
    await app.press("End input");
    await expect(app.status).toHaveText("Finished");
    expect(await app.saved()).toBe("one\ntwo\n");
  });
}

test("output comes while the program runs, and Stop ends it", async ({ app }) => {
  const letter = "++++++++[>++++++++<-]>+";
  // One letter, and then more than the worker sends one by one.
  for (const [prints, count] of [[".", 1], [".".repeat(3000), 3000]]) {
    await app.write("bf", `${letter}${prints}[]`);
    await app.press("Run");
    await expect(app.at("#output-note")).toContainText(`${count.toLocaleString("en")} byte`);
    await expect(app.status).toHaveText("Running…");
    await app.press("Stop");
    await expect(app.status).toHaveText("Stopped");
  }
});

test("Stop ends a program that waits", async ({ app }) => {
  await app.write("bf", ",.");
  await app.press("Run");
  await expect(app.status).toHaveText("Waiting for input");
  await app.press("Stop");
  await expect(app.at("#end-input")).toBeHidden();
});

test("a runaway pointer is an error", async ({ app }) => {
  await app.write("bf", "+[<+]");
  await app.press("Run");
  await expect(app.status).toContainText("Error: the pointer ran past the tape limit");
});

test("the width of a cell and the end of input can be chosen", async ({ app }) => {
  // Prints `A` if 16 * 16 is not 0, and then the cell after a read.
  await app.write("bf", `${"+".repeat(16)}[>${"+".repeat(16)}<-]>[[-]${"+".repeat(65)}.>]+,.`);
  await app.at("#cell-bits").selectOption("16");
  await app.at("#eof").selectOption("unchanged");
  await app.press("Run");
  await app.press("End input");
  await expect(app.status).toHaveText("Finished");
  expect(await app.saved()).toBe("A\u0001");
});

test("the deepest program runs", async ({ app }) => {
  await app.visit(link({ text: `,${"[".repeat(99_999)}.[-]${"]".repeat(99_999)}`, input: "deep" }));
  await app.press("Run");
  await expect(app.output).toHaveText("d");
});

test("text and output are never markup", async ({ app }) => {
  const markup = '<img src=x onerror="document.title=1"><b>bold</b>';
  await app.visit(link({ name: "<b>name</b>", language: "c", text: `#include <stdio.h>\nint main(void) { puts(${JSON.stringify(markup)}); }` }));
  await app.press("Run");
  await expect(app.output).toHaveText(markup);
  await app.source.press("Enter");
  await app.write("kasm", "<b>word</b>");
  await expect(app.at("#problems")).toContainText("<b>word</b>");
  await expect(app.at("b:not(#help b), img[src]")).toHaveCount(0);
});

test("the page starts on an animation, which a terminal draws", async ({ app }) => {
  await app.press("Run");
  await expect(app.status).toHaveText("Finished");
  await expect(app.output).toContainText("danced by a tape");
  await expect(app.output).not.toContainText("[H");
});

test("every sample prints what it should", async ({ app }) => {
  const files = await app.at("optgroup[label=Samples] option").allTextContents();
  expect(files.length).toBeGreaterThan(10);
  for (const file of files.filter((file) => file !== "bricks.c")) {
    await app.at("#open").selectOption(file);
    if (["tables.c", "hanoi.c"].includes(file)) {
      await expect(app.at("#input")).toHaveValue("");
      await app.at("#input").fill(sample(file.replace(".c", ".in")));
    }
    await app.press("Run");
    await expect(app.status).toHaveText("Finished");
    expect(await app.saved(), file).toBe(sample(file.replace(/\..*/, ".out")));
  }
});

test("pasted lines stay lines, and wait their turn", async ({ app, page }) => {
  await app.write("bf", ",[.,]");
  await app.press("Run");
  await expect(app.keys).toBeFocused();
  await page.evaluate(() => navigator.clipboard.writeText("a\nb\r\nc\n"));
  await page.keyboard.press("Control+v");
  await expect(app.at("#output-note")).toHaveText("6 bytes");
  await app.press("End input");
  await expect(app.status).toHaveText("Finished");
  expect(await app.saved()).toBe("a\nb\nc\n");
});

test("endless output goes on, and only its end is kept", async ({ app }) => {
  await app.write("bf", "++++++++[>++++++++<-]>+[.]");
  await app.press("Run");
  await expect(app.at("#output-note")).toContainText("the last 4.0 MB");
  await expect(app.status).toHaveText("Running…");
  await app.press("Stop");
});

test("C gets its arguments, and any byte as input", async ({ app }) => {
  await app.write("c", '#include <stdio.h>\nint main(int n, char **words) { printf("%s %d", words[2], getchar()); }');
  await app.at("#arguments").fill('a "b c"');
  await app.at("#escapes").check();
  await app.at("#input").fill("\\xfe");
  await app.press("Run");
  await expect(app.output).toHaveText("b c 254");
});

test("output cannot make a link or set the title", async ({ app, page }) => {
  await app.write("c", '#include <stdio.h>\nint main(void) { puts("\\33]0;new\\a\\33]8;;http://a.invalid\\atext\\33]8;;\\a"); }');
  await app.press("Run");
  await expect(app.output).toHaveText("text");
  await expect(app.at("#output [class*=underline]")).toHaveCount(0);
  await expect(page).toHaveTitle("kaotrans playground");
});

test("a loaded page works without its server", async ({ app, context }) => {
  await context.setOffline(true);
  await app.at("#open").selectOption("hello.bf");
  for (const motion of ["Run", "Continue"]) {
    await app.press(motion);
    await expect(app.status).toHaveText("Finished");
  }
});

test("Run is remembered while the page loads", async ({ app, page }) => {
  await app.at("#open").selectOption("hello.bf");
  let release;
  const pressed = new Promise((resolve) => (release = resolve));
  await page.route("**/*.wasm", (route) => pressed.then(() => route.continue()));
  await page.reload();
  await app.press("Run");
  release();
  await expect(app.output).toContainText("Hello");
});

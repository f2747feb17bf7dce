import { expect, link, sample, test } from "./page";

test("the page starts on a sample that runs", async ({ app }) => {
  await app.press("Run");
  await expect(app.status).toHaveText("Finished");
  expect(await app.output.textContent()).toBe(sample("sierpinski.out"));
});

test("every sample prints what it should", async ({ app }) => {
  const files = await app.at("optgroup[label=Samples] option").allTextContents();
  expect(files.length).toBeGreaterThan(10);
  for (const file of files) {
    await app.at("#open").selectOption(file);
    await app.press("Run");
    await expect(app.status).toHaveText(/Finished|Waiting/);
    if (await app.at("#answer").isVisible()) await app.press("End input");
    await expect(app.status).toHaveText("Finished");
    expect(await app.output.textContent(), file).toBe(sample(file.replace(/\..*/, ".out")));
  }
});

for (const canSuspend of [true, false]) {
  test(`a program waits for typed input, ${canSuspend ? "with" : "without"} promise integration`, async ({ app, page, context }) => {
    if (!canSuspend) {
      await context.route("**/worker-*.js", async (route) => {
        const script = await (await route.fetch()).text();
        await route.fulfill({ contentType: "text/javascript", body: `delete WebAssembly.Suspending; delete WebAssembly.promising; ${script}` });
      });
    }
    await app.write("c", '#include <stdio.h>\nint main(void) { int n, sum = 0; while (printf("%d? ", sum), scanf("%d", &n) == 1) sum += n; return sum; }');
    await app.at("#input").fill("1\n");
    await app.press("Run");
    for (const [prompt, answer] of [["0? 1? ", "20"], ["0? 1? 20\n21? ", "3"]]) {
      await expect.poll(() => app.output.textContent()).toBe(prompt);
      await expect(app.at("#line")).toBeFocused();
      await page.keyboard.type(`${answer}\n`);
    }
    await expect(app.output).toContainText("24?");
    await page.keyboard.press("Control+d");
    await expect(app.status).toHaveText("Finished with status 24");
    expect(await app.output.textContent()).toBe("0? 1? 20\n21? 3\n24? ");
  });
}

test("output comes while the program runs, and Stop ends it", async ({ app }) => {
  const letter = "++++++++[>++++++++<-]>+";
  // One letter, and then more than the worker sends one by one.
  for (const [prints, count] of [[".", 1], [".".repeat(3000), 3000]]) {
    await app.write("bf", `${letter}${prints}[]`);
    await app.press("Run");
    await expect(app.output).toHaveText("A".repeat(count));
    await expect(app.status).toHaveText("Running…");
    await app.press("Stop");
    await expect(app.status).toHaveText("Stopped");
  }
});

test("lines that are typed ahead wait their turn", async ({ app, page }) => {
  await app.write("bf", ",,>-[>-[>-[-]<-]<-]<,.,,.");
  await app.press("Continue");
  await expect(app.at("#line")).toBeFocused();
  await page.keyboard.type("a\nb\nc\n");
  await expect(app.status).toHaveText("Finished");
  expect([...(await app.output.textContent())].sort().join("")).toBe("\n\n\nabbcc");
});

test("Stop ends a program that waits", async ({ app }) => {
  await app.write("bf", ",.");
  await app.press("Run");
  await expect(app.status).toHaveText("Waiting for input");
  await app.press("Stop");
  await expect(app.at("#answer")).toBeHidden();
});

test("endless output is bounded", async ({ app }) => {
  await app.write("bf", "++++++++[>++++++++<-]>+[.]");
  await app.press("Run");
  await expect(app.status).toHaveText("Stopped after 4.0 MB of output");
  expect(await app.output.textContent()).toBe("A".repeat(50_000));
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
  expect(await app.output.textContent()).toBe("A\u0001");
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
  await expect(app.at("b, img[src]")).toHaveCount(0);
});

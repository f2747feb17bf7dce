/** Loads the library, and connects the parts of the page. */

import { button, element, notify } from "./dom";
import { SourceEditor } from "./editor/source";
import init from "./generated/kaotrans";
import libraryUrl from "./generated/kaotrans_bg.wasm?url";
import { TranslationPanel } from "./panels/translation";
import { Runner } from "./runner";
import { Shelf } from "./shelf";
import { BLANK, CELL_BITS, EOFS, LANGUAGES, oneOf, type Work } from "./store/work";
import { reason } from "./wording";

/** Not streamed, since a plain file server may not know WebAssembly's media type. */
async function loadLibrary(): Promise<WebAssembly.Module> {
  const response = await fetch(libraryUrl);
  if (!response.ok) throw new Error(response.statusText);
  const library = await WebAssembly.compile(await response.arrayBuffer());
  await init({ module_or_path: library });
  return library;
}

async function start(): Promise<void> {
  const library = await loadLibrary();
  const editor = new SourceEditor();
  const translation = new TranslationPanel(library);
  const runner = new Runner(library, editor);
  const language = element("language", HTMLSelectElement);
  const cellBits = element("cell-bits", HTMLSelectElement);
  const eof = element("eof", HTMLSelectElement);
  const input = element("input", HTMLTextAreaElement);
  const dialect = element("dialect", HTMLElement);
  let work = BLANK;

  const shelf = new Shelf((opened) => {
    work = { ...opened, text: editor.open(opened.text, opened.language) };
    [language.value, cellBits.value] = [work.language, work.cellBits.toString()];
    [eof.value, input.value] = [work.eof, work.input];
    dialect.hidden = work.language !== "bf";
    runner.reset(work);
    translation.update(work);
  });
  const edit = (change: Partial<Work>): void => {
    work = { ...work, ...change };
    shelf.save(work);
    translation.update(work);
    if (change.input === undefined) runner.sourceChanged(work);
  };
  const toggleBreakpoint = (): void => {
    if (editor.toggleBreakpoint()) return;
    runner.say(work.language === "c" ? "For breakpoints in C, edit its translation" : "Put the cursor on a command first", true);
  };

  editor.onEdit = (text) => edit({ text });
  editor.onBreakpoints = () => runner.breakpointsChanged();
  translation.onProblems = (problems) => editor.showProblems(problems);
  translation.onAdopt = (adopted) => shelf.adopt(adopted);
  language.addEventListener("change", () => {
    edit({ language: oneOf(LANGUAGES, language.value) });
    editor.setLanguage(work.language);
    dialect.hidden = work.language !== "bf";
  });
  cellBits.addEventListener("change", () => edit({ cellBits: oneOf(CELL_BITS, Number(cellBits.value)) }));
  eof.addEventListener("change", () => edit({ eof: oneOf(EOFS, eof.value) }));
  input.addEventListener("input", () => edit({ input: input.value }));

  button("run", () => runner.run(work));
  button("stop", () => runner.stop());
  for (const motion of ["step", "over", "continue", "animate"] as const) button(motion, () => runner.move(work, motion));
  button("breakpoint", toggleBreakpoint);
  button("share", () => shelf.share(work));
  addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) void runner.run(work);
    else if (event.key === "F9") toggleBreakpoint();
    else return;
    event.preventDefault();
  });
  await shelf.start();
}

button("dismiss", () => notify(""));
start().catch((error: unknown) => notify(`The playground could not start: ${reason(error)}`));

/** Loads the library, and connects the parts of the page. */

import { button, dismissLink, element, notify } from "./dom";
import { SourceEditor } from "./editor/source";
import init from "./generated/kaotrans";
import { FilesPanel } from "./panels/files";
import { arrangePanes } from "./panels/panes";
import { TranslationPanel } from "./panels/translation";
import { MOTIONS, Runner } from "./runner";
import { Settler } from "./settler";
import { Shelf } from "./shelf";
import { BLANK, CELL_BITS, EOFS, LANGUAGES, oneOf, type Work } from "./store/work";
import { reason } from "./wording";
import { libraryFor } from "./workers/library";

/** The controls that only some languages have. */
const CONTROLS: Record<string, string[]> = {
  dialect: ["bf"],
  "hash-choice": ["bf"],
  arguments: ["c", "wasm"],
  out: ["c"],
  "commands-choice": ["c", "owo"],
};

async function start(): Promise<void> {
  await init({ module_or_path: await libraryFor("kao") });
  const editor = new SourceEditor();
  const translation = new TranslationPanel();
  const files = new FilesPanel();
  const settler = new Settler(editor, () => work);
  const runner = new Runner(editor, files, () => settler.settle());
  const language = element("language", HTMLSelectElement);
  const cellBits = element("cell-bits", HTMLSelectElement);
  const eof = element("eof", HTMLSelectElement);
  const input = element("input", HTMLTextAreaElement);
  const name = element("name", HTMLInputElement);
  const commandLine = element("arguments", HTMLInputElement);
  const escapes = element("escapes", HTMLInputElement);
  let work = BLANK;

  const showControls = (): void => {
    for (const [id, languages] of Object.entries(CONTROLS)) element(id, HTMLElement).hidden = !languages.includes(work.language);
    // Any tape program may be hosted, which shows when it runs.
    if (work.file || work.arguments) commandLine.hidden = false;
    element("stepping", HTMLElement).hidden = work.file !== undefined;
    language.disabled = work.language === "wasm";
  };
  const shelf = new Shelf();
  shelf.onNewDraft = (key) => (editor.draftKey = key);
  shelf.onOpen = (opened, draftKey) => {
    work = { ...opened, text: editor.open(opened, draftKey) };
    [language.value, cellBits.value, name.value] = [work.language, work.cellBits.toString(), work.name];
    [eof.value, input.value, commandLine.value, escapes.checked] = [work.eof, work.input, work.arguments, work.hasEscapes];
    showControls();
    runner.reset(work);
    translation.update(work);
  };
  /** For what leaves the program as it is. */
  const keep = (change: Partial<Work>): void => {
    work = { ...work, ...change, breakpoints: editor.breakpoints() };
    shelf.save(work);
  };
  const edit = (change: Partial<Work>): void => {
    keep(change);
    translation.update(work);
    runner.sourceChanged(work);
  };
  const toggleBreakpoint = (): void => {
    if (!editor.toggleBreakpoint()) runner.say("Put the cursor on a command first", true);
  };

  editor.onEdit = (text) => edit({ text });
  editor.onBreakpoints = () => {
    void settler.settle();
    runner.breakpointsChanged();
    if (shelf.hasDraft()) keep({});
    else dismissLink();
  };
  editor.onPoint = (unit) => {
    editor.light(unit, false);
    void translation.light(unit, true);
  };
  translation.onPoint = (link) => {
    const [first, last] = link ? [editor.unitAt(link.place), editor.unitAt(link.lastPlace)] : [];
    const unit = first && { from: first.from, to: (last ?? first).to };
    editor.light(unit, true);
    void translation.light(unit, false);
  };
  shelf.onDrop = async (others) => {
    await files.add(others);
    // Such a program and its data can only be meant to run.
    if (work.file && files.all().length > 0) void runner.run(work);
    else if (others.length > 0) notify(`The program's folder now has ${others.map((file) => file.name).join(", ")}. To edit a file as a program, use Open file.`);
  };
  runner.onGreeting = () => (commandLine.hidden = false);
  runner.onPlace = (place) => void translation.light(place === undefined ? undefined : editor.unitAt(place), true);
  translation.onCosts = (costs) => editor.showCosts(costs);
  translation.onProblems = (problems) => editor.showProblems(problems);
  translation.onAdopt = (adopted) => shelf.adopt({ ...work, ...adopted, breakpoints: [], isRecoded: false, file: undefined });
  language.addEventListener("change", () => {
    edit({ language: oneOf(LANGUAGES, language.value) });
    editor.setLanguage(work.language);
    showControls();
  });
  cellBits.addEventListener("change", () => edit({ cellBits: oneOf(CELL_BITS, Number(cellBits.value)) }));
  eof.addEventListener("change", () => edit({ eof: oneOf(EOFS, eof.value) }));
  commandLine.addEventListener("input", () => edit({ arguments: commandLine.value }));
  input.addEventListener("input", () => keep({ input: input.value }));
  escapes.addEventListener("change", () => keep({ hasEscapes: escapes.checked }));
  name.addEventListener("input", () => {
    keep({ name: name.value.trim() || BLANK.name });
    translation.update(work);
  });
  element("hash-breaks", HTMLElement).addEventListener("change", () => runner.breakpointsChanged());

  button("run", () => runner.run(work));
  button("stop", () => runner.stop());
  for (const motion of MOTIONS) button(motion, () => runner.move(work, motion));
  button("breakpoint", toggleBreakpoint);
  button("save-source", () => shelf.download(work));
  button("share", () => shelf.share({ ...work, breakpoints: editor.breakpoints() }));
  addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) void runner.run(work);
    else if (event.key === "F9") toggleBreakpoint();
    else return;
    event.preventDefault();
  });
  await shelf.start();
}

/** Presses again the last control that was pressed while the page was loading. */
async function withEarlyPress(loading: Promise<void>): Promise<void> {
  let pressed: HTMLButtonElement | null = null;
  element("controls", HTMLElement).addEventListener("click", ({ target }) => (pressed = (target as Element).closest("button")));
  await loading;
  (pressed as HTMLButtonElement | null)?.click();
}

arrangePanes();
button("dismiss", () => notify(""));
withEarlyPress(start()).catch((error: unknown) => notify(`The playground could not start: ${reason(error)}`));

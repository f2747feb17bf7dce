import { BLANK, LANGUAGES, oneOf, type Work } from "./work";

const FOLDER = "../../../samples/";
const files = import.meta.glob<string>(["../../../samples/*.{kao,kasm,bf,owo,c,in}", "../../../samples/hosted/bricks.c"], {
  query: "?raw",
  import: "default",
  eager: true,
});

export const FIRST_SAMPLE = "dance.c";

/** By file name. */
export const SAMPLES = new Map<string, Work>(
  Object.entries(files)
    .filter(([path]) => !path.endsWith(".in"))
    .map(([path, text]) => {
      const file = path.slice(path.lastIndexOf("/") + 1);
      const [name = "", extension] = file.split(".");
      // The C samples are for answering as they run.
      const input = extension === "c" ? "" : (files[`${FOLDER}${name}.in`] ?? "");
      return [file, { ...BLANK, name, language: oneOf(LANGUAGES, extension), text, input }];
    }),
);

// Makes the font of the ten faces, from the outlines of open ones. It has to be one font: a browser
// takes a mark from the font of the character before it, and no usual font has both of `👉ﾟ`.

import { Buffer } from "node:buffer";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

import opentype from "opentype.js";

import { faces, initSync } from "./src/generated/kaotrans.js";

const EM = 1000;
const PACKAGES = ["dejavu-fonts-ttf", "@fontsource/noto-sans-jp", "@fontsource/noto-emoji"];
const VARIATION_SELECTOR = "\ufe0f";

const weights = (name) => {
  const folder = `node_modules/${name}/files`;
  return readdirSync(folder).filter((file) => file.endsWith("-400-normal.woff")).sort().map((file) => `${folder}/${file}`);
};
const sources = [`node_modules/${PACKAGES[0]}/ttf/DejaVuSans.ttf`, ...PACKAGES.slice(1).flatMap(weights)].map((file) =>
  opentype.parse(Uint8Array.from(readFileSync(file)).buffer, { lowMemory: true }),
);

function glyphOf(character) {
  const unicode = character.codePointAt(0);
  const source = sources.find((font) => font.charToGlyphIndex(character) > 0);
  if (!source) throw new Error(`no font has ${character}`);
  const { advanceWidth, path } = source.charToGlyph(character);
  const scaled = (value) => (typeof value === "number" ? Math.round((value * EM) / source.unitsPerEm) : value);
  const commands = path.commands.map((command) => Object.fromEntries(Object.entries(command).map(([key, value]) => [key, scaled(value)])));
  return new opentype.Glyph({ name: `u${unicode.toString(16)}`, unicode, advanceWidth: scaled(advanceWidth), path: Object.assign(new opentype.Path(), { commands }) });
}

initSync({ module: readFileSync("src/generated/kaotrans_bg.wasm") });
const characters = new Set(faces().flatMap(({ kaomoji }) => [...kaomoji.replaceAll(VARIATION_SELECTOR, "")]));
const missing = new opentype.Glyph({ name: ".notdef", advanceWidth: EM / 2, path: new opentype.Path() });
const font = new opentype.Font({
  familyName: "kaotrans faces",
  styleName: "Regular",
  license: "From DejaVu Sans, Noto Sans JP and Noto Emoji. See font-licences.txt.",
  unitsPerEm: EM,
  ascender: 930,
  descender: -240,
  glyphs: [missing, ...[...characters].map(glyphOf)],
});
writeFileSync("src/generated/faces.otf", Buffer.from(font.toArrayBuffer()));
mkdirSync("src/generated/public", { recursive: true });
writeFileSync("src/generated/public/font-licences.txt", PACKAGES.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`).join("\n\n"));

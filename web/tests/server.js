// The plainest of file servers: it has the site in a folder, and knows few media types.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { argv } from "node:process";

const FOLDER = "/some/folder/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

createServer(async ({ url }, response) => {
  const name = url.slice(FOLDER.length) || "index.html";
  const isInside = url.startsWith(FOLDER) && !name.includes("..");
  const contents = isInside && (await readFile(join("dist", name)).catch(() => undefined));
  response.writeHead(contents ? 200 : 404, { "Content-Type": TYPES[extname(name)] ?? "application/octet-stream" });
  response.end(contents || "");
}).listen(Number(argv[2]), "127.0.0.1");

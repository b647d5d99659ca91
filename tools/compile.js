// Reads {specs, language, debug} as JSON on standard input; prints {file name: source}.
"use strict";
const fs = require("fs");
const compiler = require("kaitai-struct-compiler");

async function main() {
  const { specs, language, debug } = JSON.parse(fs.readFileSync(0, "utf8"));
  const importer = { importYaml: async (name) => specs[name] };
  const files = {};
  for (const [name, spec] of Object.entries(specs)) {
    try {
      Object.assign(files, await compiler.compile(language, spec, importer, debug));
    } catch (error) {
      console.error(`${name}.ksy does not compile to ${language}: ${error}`);
      process.exit(1);
    }
  }
  process.stdout.write(JSON.stringify(files));
}

main();

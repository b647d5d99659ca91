// Parses files with the JavaScript readers and evaluates every instance, as the Web IDE can.
// Reads {readers, debug, fixS8, files: [[spec, path]]} as JSON; prints a {values} or {error} for each file.
"use strict";
const fs = require("fs");
const path = require("path");
const KaitaiStream = require("kaitai-struct/KaitaiStream");

const { readers, debug, fixS8, files } = JSON.parse(fs.readFileSync(0, "utf8"));
if (fixS8) require("./fix-s8.js");
const snake = (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
const join = (prefix, name) => (prefix ? `${prefix}.` : "") + snake(name);

class Refusal extends Error {
  constructor(path, offset) {
    super("refused");
    this.place = { path, offset };
  }
}

// The last field that a debug-mode reader began is the one at fault.
function refusal(object, prefix) {
  if (!debug) return new Refusal(null, null);
  const name = Object.keys(object._debug).filter((key) => !key.startsWith("_")).pop();
  let child = object[name], place = join(prefix, name);
  if (Array.isArray(child) && child.length) [child, place] = [child[child.length - 1], `${place}[${child.length - 1}]`];
  return child && child._debug && !("end" in object._debug[name]) ? refusal(child, place) : new Refusal(place, offsetOf(object, name));
}

const offsetOf = (object, name) => (debug ? object._debug[name].ioOffset + object._debug[name].start : null);

function spelled(value, prefix, visited) {
  if (value === undefined || value === null) return null;
  if (value instanceof Uint8Array) return { $bytes: Buffer.from(value).toString("hex") };
  if (Array.isArray(value)) return value.map((item, index) => spelled(item, `${prefix}[${index}]`, visited));
  if (typeof value === "number" && !Number.isFinite(value)) return { $float: String(value) };
  if (typeof value !== "object") return value;
  const instances = Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(value))).filter(([, d]) => d.get);
  const result = {};
  for (const name of [...Object.keys(value).filter((key) => !key.startsWith("_")), ...instances.map(([key]) => key)]) {
    // The specs leave it to the caller to notice a cycle of offsets.
    const pointer = `ofs${name[0].toUpperCase()}${name.slice(1)}`;
    if (value[pointer] && visited.has(value[pointer])) throw new Refusal(debug ? join(prefix, pointer) : null, offsetOf(value, pointer));
    visited.add(value[pointer]);
    let child;
    try {
      child = value[name];
    } catch (error) {
      if (!isParseError(error)) throw error;
      throw refusal(value[`_m_${name}`], join(prefix, name));
    }
    result[snake(name)] = spelled(child, join(prefix, name), visited);
  }
  return result;
}

const isParseError = (error) => /^(Validation\w+|EOF)Error$/.test(error.name) || /End of stream/.test(error.message);

function parse([spec, file]) {
  const className = spec.replace(/(?:^|_)(\w)/g, (_, letter) => letter.toUpperCase());
  const Reader = require(path.resolve(readers, className))[className];
  let root;
  try {
    root = new Reader(new KaitaiStream(new Uint8Array(fs.readFileSync(file)).buffer));
    if (debug) root._read();
    return { values: spelled(root, "", new Set()) };
  } catch (error) {
    if (!(error instanceof Refusal || isParseError(error))) throw error;
    return { error: (error instanceof Refusal ? error : refusal(root, "")).place };
  }
}

process.stdout.write(JSON.stringify(files.map(parse)));

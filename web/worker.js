// Runs front/ in Pyodide, off the page's thread. After any error the page replaces this worker.
const OUT_OF_MEMORY = /MemoryError|out of memory|allocation failed|Cannot enlarge memory|Invalid (string|array|typed array) length/i;
let python, front, inputs, queue = Promise.resolve();

async function start(runtimeUrl) {
  const library = fetch(new URL("python.zip", import.meta.url)).then((response) => response.arrayBuffer());
  const { loadPyodide } = await import(`${runtimeUrl}pyodide.mjs`);
  python = await loadPyodide({ indexURL: runtimeUrl });
  python.unpackArchive(await library, "zip");
  front = python.pyimport("front");
  postMessage({ started: true });
}

async function take(files) {
  inputs?.destroy();
  inputs = front.Inputs("/work", (text, share) => postMessage({ progress: { text, share } }));
  for (const file of files) {
    python.FS.writeFile(inputs.add(file.name), new Uint8Array(await file.arrayBuffer()), { canOwn: true });
  }
}

async function answer({ name, files, settings }) {
  if (files) await take(files);
  const result = JSON.parse(front.answer(inputs, name, JSON.stringify(settings)));
  if (result.path) {
    result.bytes = python.FS.readFile(result.path);
    python.FS.unlink(result.path);
  }
  postMessage({ result }, result.bytes ? [result.bytes.buffer] : []);
}

function kindOf(error) {
  if (OUT_OF_MEMORY.test(error.message)) return "memory";
  if (!front) return "start";
  return error instanceof DOMException ? "unreadable" : "crash";
}

// Of a traceback, only the last line is any use to a hiker's report.
const fail = (error) => postMessage({ error: { kind: kindOf(error), message: String(error.message).trim().split("\n").at(-1) } });
onmessage = ({ data }) => {
  queue = queue.then(() => (data.runtimeUrl ? start(data.runtimeUrl) : answer(data))).catch(fail);
};

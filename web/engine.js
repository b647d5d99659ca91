// The page's end of the worker: one call at a time, which can be cancelled.
const failure = (kind, message) => Object.assign(new Error(message), { kind });

export class Engine {
  constructor(runtimeUrl, onWork) {
    this.runtimeUrl = runtimeUrl;
    this.onWork = onWork;
    this.firstStart = new Promise((resolve) => (this.onStart = resolve));
    // A worker from a blob is under the page's security policy. One from an address would need a header of its own.
    const loader = `import ${JSON.stringify(new URL("worker.js", import.meta.url).href)};`;
    this.loaderUrl = URL.createObjectURL(new Blob([loader], { type: "text/javascript" }));
    this.start();
  }

  /** Whether a call holds the worker up, other than by waiting for it to start. */
  get isWorking() {
    return Boolean(this.pending && this.isStarted);
  }

  start() {
    this.worker = new Worker(this.loaderUrl, { type: "module" });
    this.worker.onmessage = ({ data }) => this.receive(data);
    this.worker.onerror = (event) => this.stop(failure(this.isStarted ? "crash" : "start", event.message));
    this.worker.postMessage({ runtimeUrl: this.runtimeUrl });
    this.tell("Loading the converter; you can choose files meanwhile");
  }

  /** Resolves when no call is pending. */
  async idle() {
    while (this.pending) await this.pending.promise.catch(() => {});
  }

  call(name, files, settings) {
    if (!this.worker) this.start();
    const pending = (this.pending = {});
    pending.promise = new Promise((resolve, reject) => Object.assign(pending, { resolve, reject }));
    this.worker.postMessage({ name, settings, files: files === this.files ? null : files });
    this.files = files;
    this.tell(this.isStarted ? "Working" : "Loading the converter");
    return pending.promise;
  }

  /** Python cannot be interrupted without headers that a static host lacks, so the worker is replaced. */
  cancel() {
    this.stop(failure("cancelled"));
    this.start();
  }

  receive({ started, progress, result, error }) {
    if (error) return this.stop(failure(error.kind, error.message));
    if (progress) return this.tell(progress.text, progress.share);
    if (started) {
      this.isStarted = true;
      this.onStart();
    } else {
      this.pending.resolve(result);
      this.pending = null;
    }
    this.tell(this.pending ? "Working" : null);
  }

  stop(error) {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.pending?.reject(error);
    this.worker = this.pending = this.files = null;
    this.isStarted = false;
    this.tell(null);
  }

  tell(text, share) {
    this.onWork({ text, share, canCancel: Boolean(this.pending) });
  }
}

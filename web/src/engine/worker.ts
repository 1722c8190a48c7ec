/** Runs the engine off the main thread, one job at a time. */

import { ask, initSync } from "../../generated/engine.js";
import type { Job, WorkerReply } from "./types.ts";

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

const CHUNK_BYTES = 4 << 20;

function send(reply: WorkerReply): void {
  self.postMessage(reply);
}

/** The functions that `web/engine/src/host.rs` calls. */
class Host {
  bug?: string;
  private chunk = new Uint8Array();
  private offset = 0;

  constructor(private readonly file: Blob) {}

  progress(title: string, share?: number): void {
    send({ progress: { title, share } });
  }

  read(buffer: Uint8Array): number {
    if (this.chunk.length === 0 && this.offset < this.file.size) {
      this.progress("reading the keys", this.offset / this.file.size);
      const slice = this.file.slice(this.offset, (this.offset += CHUNK_BYTES));
      this.chunk = new Uint8Array(new FileReaderSync().readAsArrayBuffer(slice));
    }
    const bytes = this.chunk.subarray(0, buffer.length);
    buffer.set(bytes);
    this.chunk = this.chunk.subarray(bytes.length);
    return bytes.length;
  }

  panicked(message: string): void {
    this.bug = message;
  }
}

self.onmessage = ({ data: job }: MessageEvent<Job>) => {
  const host = new Host(job.file ?? new Blob());
  Object.assign(self, { linprobeHost: host });
  try {
    initSync({ module: job.module });
    send({ outcome: ask(job.view, JSON.stringify(job.fields), job.isPreview, job.file?.name ?? "") });
  } catch (error) {
    // A failed allocation traps without a panic, and a failed instantiation is a RangeError.
    const isMemory = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
    send({ crash: { bug: host.bug ?? (isMemory ? undefined : String(error)) } });
  }
};

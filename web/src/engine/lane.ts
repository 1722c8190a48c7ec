/** A worker that answers the latest question, and abandons earlier ones. */

import packed from "../../generated/engine_bg.wasm?packed";
import type { Failure, Job, Outcome, Progress, Question, WorkerReply } from "./types.ts";
import EngineWorker from "./worker.ts?worker&inline";

async function compile(): Promise<WebAssembly.Module> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}

const compiled = compile();

export interface Task {
  question: Question;
  isPreview: boolean;
  onProgress?: (progress: Progress) => void;
  onOutcome: (outcome: Outcome) => void;
}

function crash(bug?: string): { failure: Failure } {
  const text =
    bug === undefined
      ? "the browser ran out of memory; try a smaller table or fewer keys, or use the linprobe command"
      : `the calculation stopped unexpectedly (${bug})`;
  return { failure: { parameter: null, message: [{ text }] } };
}

export class Lane {
  private worker = this.spawn();
  private running?: Task;
  private waiting?: Task;
  private deadline?: number;

  /** A running task gets `patience` milliseconds to finish, since a new worker takes time too. */
  constructor(private readonly patience: number) {}

  submit(task: Task): void {
    this.waiting = task;
    if (this.running) this.deadline ??= window.setTimeout(() => this.restart(), this.patience);
    else this.startNext();
  }

  cancel(): void {
    this.waiting = undefined;
    if (this.running) this.restart();
  }

  /** Ending the worker is the only way to interrupt WebAssembly, and it frees the memory too. */
  private restart(): void {
    this.worker.terminate();
    this.worker = this.spawn();
    this.startNext();
  }

  private startNext(): void {
    clearTimeout(this.deadline);
    const task = this.waiting;
    [this.running, this.waiting, this.deadline] = [task, undefined, undefined];
    if (!task) return;
    compiled.then(
      (module) => {
        const job: Job = { ...task.question, module, isPreview: task.isPreview };
        if (this.running === task) this.worker.postMessage(job);
      },
      (error: unknown) => this.receive({ crash: { bug: String(error) } }),
    );
  }

  private spawn(): Worker {
    const worker = new EngineWorker();
    worker.onmessage = ({ data }: MessageEvent<WorkerReply>) => {
      if (worker === this.worker) this.receive(data);
    };
    worker.onerror = ({ message }) => {
      if (worker === this.worker && this.running) this.receive({ crash: { bug: message } });
    };
    return worker;
  }

  private receive(reply: WorkerReply): void {
    const task = this.running;
    if ("progress" in reply) return task?.onProgress?.(reply.progress);
    // WebAssembly never returns memory, and a file of keys can take a lot.
    if ("crash" in reply || task?.question.file) this.restart();
    else this.startNext();
    task?.onOutcome("crash" in reply ? crash(reply.crash.bug) : (JSON.parse(reply.outcome) as Outcome));
  }
}

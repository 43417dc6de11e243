import type { Engine } from "../engines/engine.js";
import type { JobInput } from "./input.js";
import { Job, type JobOptions } from "./job.js";
import type { JobPlan } from "./job-plan.js";
import type { JobResult } from "./job-result.js";
import type { ValueReader } from "./value-reader.js";

/** Runs zentity jobs with one plan on one engine. Any number may run at once. */
export class Resolution {
  private readonly readers = new Map<string, Promise<ValueReader | undefined>>();

  constructor(
    readonly plan: JobPlan,
    readonly engine: Engine,
  ) {}

  /** Rejects with a `ConfigError` if hop 0 cannot be built, and with a `JobFailure` for anything later. */
  resolve(input: JobInput, options: JobOptions = {}): Promise<JobResult> {
    return new Job(this.plan, this.engine, (index) => this.reader(index), input, options).run();
  }

  /** As `resolve`, but a crowded job is a runaway with all its direct matches, however many. */
  async resolveGuarded(input: JobInput, options: JobOptions): Promise<JobResult> {
    const result = await this.resolve(input, options);
    if (result.end !== "crowded") return result;
    return { ...(await this.resolve(input, { ...options, maxSize: undefined, directOnly: true })), end: "runaway" };
  }

  /** Undefined where the index does not exist. */
  reader(index: string): Promise<ValueReader | undefined> {
    let reader = this.readers.get(index);
    if (reader === undefined) {
      reader = this.engine.describe(index).then((facts) => facts && this.plan.reader(index, facts));
      this.readers.set(index, reader);
      reader.catch(() => this.readers.delete(index));
    }
    return reader;
  }
}

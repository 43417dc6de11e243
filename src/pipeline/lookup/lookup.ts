import { RecordError } from "../../base/errors.js";
import { withMember } from "../../base/json-text.js";
import { RecentCache } from "../../base/recent-cache.js";
import { type OnDeadLetter, rejectRecord, type SourceRecord } from "../../base/records.js";
import { type Engine, type PoolValues, SearchError } from "../../engines/engine.js";
import { JobPlan } from "../../resolution/job-plan.js";
import { JobFailure } from "../../resolution/job-result.js";
import { Resolution } from "../../resolution/resolution.js";
import type { Context } from "../context.js";
import type { EntityDirectory } from "../entities/entity-directory.js";
import { jobSettingsOf } from "../job-settings.js";
import { type Verdict, verdictOn } from "./entity-field.js";
import { IncomingReader } from "./incoming-reader.js";

export interface LookupCounts {
  matched: number;
  ambiguous: number;
  unmatched: number;
  runawayJobs: number;
  /** Records whose values had been looked up just before. */
  repeats: number;
}

/** The indices and the ledger may change while a stream runs, so no answer is kept for long. */
const CACHE = { weight: 1_000_000, maxAgeMs: 5_000 };
const ENTRY_WEIGHT = 100;
/** How a search fails when a field cannot take a value, as opposed to a broken matcher or cluster. */
const VALUE_REFUSED = /^(?:query_shard|parse|number_format|illegal_argument|too_many_\w*clauses)(?:_exception)?$/;

/** Resolves records against the indices, which they do not join. */
export class Lookup {
  readonly counts: LookupCounts = { matched: 0, ambiguous: 0, unmatched: 0, runawayJobs: 0, repeats: 0 };
  private readonly cache = new RecentCache<Verdict | Promise<Verdict>>(CACHE);

  private constructor(
    readonly reader: IncomingReader,
    private readonly resolution: Resolution,
    private readonly directory: EntityDirectory,
    private readonly context: Context,
  ) {}

  static async open(
    directory: EntityDirectory,
    context: Context,
    engine: Engine = directory.indices.engine,
  ): Promise<Lookup> {
    const { model, resolution, lookup } = context.pipeline;
    const explain = lookup.score || lookup.explanation || lookup.min_score !== undefined;
    const plan = new JobPlan(model, { ...jobSettingsOf(resolution, model), explain });
    return new Lookup(await IncomingReader.open(plan, context), new Resolution(plan, engine), directory, context);
  }

  /** The records with their entity field, in order. Their jobs run at once. */
  async enrich(records: readonly SourceRecord[], onDeadLetter: OnDeadLetter): Promise<SourceRecord[]> {
    const incoming = await this.reader.read(records, onDeadLetter);
    const verdicts = await Promise.allSettled(incoming.map(({ values }) => this.verdictFor(values)));
    return verdicts.flatMap((settled, at) => {
      const { record } = incoming[at];
      if (settled.status === "rejected") {
        rejectRecord(record, settled.reason, onDeadLetter);
        return [];
      }
      const { outcome, isRunaway, json } = settled.value;
      this.counts[outcome]++;
      if (isRunaway) this.counts.runawayJobs++;
      return { ...record, json: withMember(record.json, this.context.pipeline.entityField, json) };
    });
  }

  private verdictFor(values: PoolValues): Verdict | Promise<Verdict> {
    const key = JSON.stringify([...values]);
    const known = this.cache.get(key);
    if (known !== undefined) {
      this.counts.repeats++;
      return known;
    }
    const pending = this.resolve(values).then(
      (verdict) => this.cache.set(key, verdict, key.length + verdict.json.length),
      (error) => {
        this.cache.delete(key);
        throw causeOf(error);
      },
    );
    return this.cache.set(key, pending, ENTRY_WEIGHT);
  }

  private async resolve(values: PoolValues): Promise<Verdict> {
    const { resolution, directory, context } = this;
    const { hits, end } = await resolution.resolveGuarded({ values }, directory.jobOptions);
    const shaping = { plan: resolution.plan, settings: context.pipeline.lookup };
    return verdictOn(hits, await directory.identify(hits), end === "runaway", shaping);
  }
}

/** A value that its field refuses costs its record alone. Any other failure ends the work. */
function causeOf(error: unknown): unknown {
  if (!(error instanceof JobFailure)) return error;
  const { cause } = error;
  if (!(cause instanceof SearchError && VALUE_REFUSED.test(cause.type))) return cause;
  return new RecordError("search-refused", `the search for this record was refused: ${cause.reason}`);
}

import { type EntityIds, firstRunIds, type Grouping, groupingOf } from "../../identity/grouping.js";
import type { RecordKey, RecordKeys } from "../../identity/record-keys.js";
import type { Context } from "../context.js";
import { withLinkedRecords } from "../run/link-records.js";

/** The entities that a first run of the pipeline would give. */
export class FirstRun {
  private numbers: Map<string, number> | undefined;

  private constructor(
    private readonly keys: RecordKeys,
    private readonly grouping: Grouping,
    private readonly ids: EntityIds,
  ) {}

  /** Reads the sources again, so it repeats none of the dead letters and warnings that loading them gave. */
  static link(context: Context): Promise<FirstRun> {
    const quiet = { ...context, onDeadLetter: () => {}, onWarning: undefined };
    return withLinkedRecords(quiet, async ({ intake: { keys }, links }) => {
      const grouping = groupingOf(links.components, keys);
      return new FirstRun(keys, grouping, firstRunIds(grouping, keys));
    });
  }

  idOf({ index, id }: RecordKey): string | undefined {
    const record = this.keys.find(index, id);
    return record < 0 ? undefined : this.ids.get(this.grouping.entityOf[record]);
  }

  /** None for an unknown ID. */
  recordsOf(entityId: string): RecordKey[] {
    const { entityOf, sizes } = this.grouping;
    this.numbers ??= new Map(Array.from(sizes, (_, entity) => [this.ids.get(entity), entity]));
    const entity = this.numbers.get(entityId);
    const records: RecordKey[] = [];
    for (let at = -1; entity !== undefined && records.length < sizes[entity]; ) {
      at = entityOf.indexOf(entity, at + 1);
      records.push(this.keys.keyOf(at));
    }
    return records;
  }
}

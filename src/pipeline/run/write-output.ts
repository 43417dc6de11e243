import { withMember } from "../../base/json-text.js";
import type { OutputRecord } from "../../base/records.js";
import type { EntityIds, Grouping } from "../../identity/grouping.js";
import type { Context } from "../context.js";
import type { StreamWriter } from "../stream-writer.js";
import { replay } from "./intake.js";
import type { LinkedRecords } from "./link-records.js";
import type { Intake } from "./linking.js";

export interface Entities {
  readonly grouping: Grouping;
  readonly ids: EntityIds;
}

export type RunResult = LinkedRecords & Entities;

/** The value of an entity's field. */
export function entityJson({ grouping, ids }: Entities, entity: number, { pipeline }: Context): string {
  const size = grouping.sizes[entity];
  return `{"id":"${ids.get(entity)}","size":${size}${size > pipeline.resolution.max_entity_size ? ',"oversize":true' : ""}}`;
}

/** Sends every record to the sinks as it came in, with its entity field. */
export async function writeOutput(
  intake: Intake,
  entities: Entities,
  sinks: StreamWriter<OutputRecord>,
  context: Context,
): Promise<void> {
  const { pipeline, signal, onProgress } = context;
  const { keys } = intake;
  const { entityField } = pipeline;
  let done = 0;
  for await (const batch of replay(intake, signal)) {
    const records = batch.map(({ record, index, json, stored }): OutputRecord => {
      const field = entityJson(entities, entities.grouping.entityOf[record], context);
      return { index, id: keys.keyOf(record).id, json: withMember(json, entityField, field), stored };
    });
    await sinks.write(records);
    done += records.length;
    onProgress?.({ stage: "write", done, total: keys.count, unit: "records" });
  }
}

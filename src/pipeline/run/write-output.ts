import { withMember } from "../../base/json-text.js";
import type { OutputRecord } from "../../base/records.js";
import type { EntityIds, Grouping } from "../../identity/grouping.js";
import type { Context } from "../context.js";
import type { StreamWriter } from "../stream-writer.js";
import { replay } from "./intake.js";
import type { Intake } from "./linking.js";

export interface Entities {
  readonly grouping: Grouping;
  readonly ids: EntityIds;
}

/** Sends every record to the sinks as it came in, with its entity field. */
export async function writeOutput(
  intake: Intake,
  { grouping, ids }: Entities,
  sinks: StreamWriter<OutputRecord>,
  { pipeline, signal, onProgress }: Context,
): Promise<void> {
  const { keys } = intake;
  const { entityField, resolution } = pipeline;
  let done = 0;
  for await (const batch of replay(intake, signal)) {
    const records = batch.map(({ record, index, json, stored }): OutputRecord => {
      const entity = grouping.entityOf[record];
      const size = grouping.sizes[entity];
      const field = `{"id":"${ids.get(entity)}","size":${size}${size > resolution.max_entity_size ? ',"oversize":true' : ""}}`;
      return { index, id: keys.keyOf(record).id, json: withMember(json, entityField, field), stored };
    });
    await sinks.write(records);
    done += records.length;
    onProgress?.({ stage: "write", done, total: keys.count, unit: "records" });
  }
}

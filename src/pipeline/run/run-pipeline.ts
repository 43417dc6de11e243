import { firstRunIds, groupingOf } from "../../identity/grouping.js";
import type { Pipeline } from "../config/pipeline.js";
import { type WorkOptions, withContext } from "../context.js";
import { openSinks } from "../open-sinks.js";
import { withLinkedRecords } from "./link-records.js";
import type { RunSummary } from "./run-summary.js";
import { summarize } from "./summarize.js";
import { writeOutput } from "./write-output.js";

/** Gives every record of the pipeline's indices its entity ID, and writes it to the sinks. */
export async function runPipeline(pipeline: Pipeline, options: WorkOptions = {}): Promise<RunSummary> {
  const began = performance.now();
  const summary = await withContext(pipeline, options, async (context) => {
    const sinks = await openSinks(context);
    try {
      return await withLinkedRecords(context, async (linked) => {
        const { intake, links } = linked;
        const grouping = groupingOf(links.components, intake.keys);
        const entities = { grouping, ids: firstRunIds(grouping, intake.keys) };
        await writeOutput(intake, entities, sinks, context);
        await sinks.end();
        return summarize({ ...linked, ...entities }, context);
      });
    } finally {
      await sinks.close();
    }
  });
  return { ...summary, elapsedMs: Math.round(performance.now() - began) };
}

import { OnefoldError } from "../../base/errors.js";
import { formatKey, RecordKeys } from "../../identity/record-keys.js";
import { JobPlan } from "../../resolution/job-plan.js";
import type { Links } from "../../resolution/linking/links.js";
import { RecordJobError } from "../../resolution/linking/record-job-error.js";
import type { Context } from "../context.js";
import { jobSettingsOf } from "../job-settings.js";
import { takeIn } from "./intake.js";
import type { Intake, Linking } from "./linking.js";
import { Spool } from "./spool.js";
import { ValueTally } from "./value-tally.js";

export interface LinkedRecords {
  readonly plan: JobPlan;
  readonly intake: Intake;
  readonly links: Links;
  readonly tallies: ReadonlyMap<string, ValueTally>;
}

/** Reads and links all of a pipeline's records. They can be replayed until `use` ends. */
export async function withLinkedRecords<Result>(
  context: Context,
  use: (linked: LinkedRecords) => Promise<Result>,
): Promise<Result> {
  const { model, resolution } = context.pipeline;
  const plan = new JobPlan(model, jobSettingsOf(resolution, model));
  const intake = { keys: new RecordKeys(), spools: new Map<string, Spool>() };
  const tallies = new Map([...model.indices].map(([name, index]) => [name, new ValueTally(index)]));
  try {
    const links = await readAndLink(await openLinking(plan, intake.keys, tallies, context), intake, context);
    for (const tally of tallies.values()) for (const warning of tally.warnings()) context.onWarning?.(warning);
    return await use({ plan, intake, links, tallies });
  } finally {
    await Promise.all([...intake.spools.values()].map((spool) => spool.close()));
  }
}

async function openLinking(
  plan: JobPlan,
  keys: RecordKeys,
  tallies: LinkedRecords["tallies"],
  context: Context,
): Promise<Linking> {
  const Engine =
    context.pipeline.engine === "embedded"
      ? (await import("./embedded-linking.js")).EmbeddedLinking
      : (await import("./cluster-linking.js")).ClusterLinking;
  return new Engine(plan, keys, tallies, context);
}

async function readAndLink(
  linking: Linking,
  intake: Intake & { spools: Map<string, Spool> },
  context: Context,
): Promise<Links> {
  try {
    for (const index of context.pipeline.indices) {
      const spool = await Spool.open();
      intake.spools.set(index.name, spool);
      const loader = await linking.openIndex(index);
      intake.keys.addIndex(index.name, loader.ids);
      await takeIn(index, loader, context, spool);
    }
    return await linking.link(intake);
  } catch (error) {
    if (!(error instanceof RecordJobError)) throw error;
    const message = `the job of ${formatKey(intake.keys.keyOf(error.record))} failed, so nothing was written: ${error.message}`;
    throw new OnefoldError(error.code, message, { cause: error.cause, fix: error.fix });
  } finally {
    await linking.close();
  }
}

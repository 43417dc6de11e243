import { OnefoldError } from "../../base/errors.js";
import { entityIdFor } from "../../identity/entity-id.js";
import { groupingOf } from "../../identity/grouping.js";
import { formatKey, type RecordKey } from "../../identity/record-keys.js";
import { doubtsAbout } from "../../learning/report/doubts.js";
import { renderPage } from "../../learning/report/render-page.js";
import type { ReportData } from "../../learning/report/report-data.js";
import { resolverShares, sizeBins } from "../../learning/report/totals.js";
import { sum } from "../../learning/statistics.js";
import { isCopied, type Pipeline } from "../config/pipeline.js";
import { type Context, type WorkOptions, withContext } from "../context.js";
import { openLedger } from "../open-ledger.js";
import { readDecisions } from "../read-decisions.js";
import { type LinkedRecords, withLinkedRecords } from "../run/link-records.js";
import { entitiesToExamine, entitiesToShow } from "./choose-entities.js";
import { examineEntities } from "./examine-entities.js";
import { ReportColumns } from "./report-columns.js";
import { surveyRecords } from "./survey-records.js";

export interface Report {
  /** The page. It holds record values, which the summary does not. */
  readonly html: string;
  readonly summary: Pick<ReportData, "records" | "entities" | "deadLetters" | "sizes" | "resolvers"> & {
    readonly shownEntities: number;
    readonly doubtfulEntities: number;
    readonly placeholders: number;
  };
}

/** Links the pipeline's records as they are now, and describes the result. Its sinks and its ledger stay untouched. */
export async function reportPipeline(pipeline: Pipeline, options: WorkOptions = {}): Promise<Report> {
  const copied = pipeline.indices.find((index) => isCopied(index, pipeline));
  if (copied) {
    const message = `linking on the cluster would load records into "${copied.name}", and a report writes nothing there`;
    throw new OnefoldError("report-would-write", message, { fix: "add --engine embedded, which groups them alike." });
  }
  const data = await withContext(pipeline, options, (context) =>
    withLinkedRecords(context, (linked) => describe(linked, context)),
  );
  const { records, entities, deadLetters, sizes, resolvers, shown, placeholders } = data;
  const counts = {
    shownEntities: shown.length,
    doubtfulEntities: shown.filter(({ doubts }) => doubts.length > 0).length,
    placeholders: placeholders.length,
  };
  return { html: await renderPage(data), summary: { records, entities, deadLetters, sizes, resolvers, ...counts } };
}

async function describe(linked: LinkedRecords, context: Context): Promise<ReportData> {
  const { pipeline } = context;
  const { plan, intake, links } = linked;
  const grouping = groupingOf(links.components, intake.keys);
  const table = new ReportColumns(pipeline, plan);
  const { discord, placeholders } = await surveyRecords(linked, grouping, table);
  const decisions = (await readDecisions(pipeline)).map(({ verdict, records }) => ({
    verdict,
    records: records.map(formatKey),
  }));
  const { all, fair, pluralCount } = entitiesToExamine(grouping.sizes, discord);
  const examined = await examineEntities(all, { linked, grouping, table, decisions, context });
  const ids = await idsOf(
    [...examined.keys()].map((entity) => intake.keys.keyOf(grouping.smallest[entity])),
    context,
  );
  const columns = table.headings;
  const described = [...examined.values()].map((entity, at) => ({
    id: ids[at],
    size: entity.size,
    records: entity.records.map(({ key, cells }) => ({ key, cells })),
    ...doubtsAbout(entity, plan.resolvers, columns),
  }));
  return {
    title: pipeline.indices.map(({ name }) => name).join(" + "),
    records: sum(grouping.sizes),
    entities: grouping.sizes.length,
    deadLetters: context.deadLetterCount(),
    sizes: sizeBins(grouping.sizes),
    resolvers: resolverShares(
      plan.resolvers,
      fair.flatMap((entity) => examined.get(entity) ?? []),
    ),
    counted: { entities: fair.length, of: pluralCount },
    placeholders,
    columns,
    shown: entitiesToShow(described),
    decisions,
  };
}

/** For each record the ID that the last run gave it, or else the one that a first run would give its entity. */
async function idsOf(smallestKeys: readonly RecordKey[], { pipeline, connection }: Context): Promise<string[]> {
  const ledger = await openLedger(pipeline, connection);
  try {
    const known = await ledger?.idsOf(smallestKeys);
    return smallestKeys.map((key, at) => known?.[at] ?? entityIdFor(key));
  } finally {
    await ledger?.close();
  }
}

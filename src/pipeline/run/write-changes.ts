import { appendEvents } from "../../sinks/change-feed.js";
import type { FileSinkConfig, IndexSinkConfig } from "../config/schema/sinks.js";
import type { Context } from "../context.js";
import { openSink } from "../open-sinks.js";
import { writeTo } from "../stream-writer.js";
import type { News } from "./news.js";

/** Sends the change events that the ledger still holds to one feed. */
export async function writeChanges(
  sink: FileSinkConfig | IndexSinkConfig,
  { events }: News,
  context: Context,
): Promise<void> {
  if ("file" in sink && sink.file !== "-") return appendEvents(sink.file, events);
  await writeTo(await openSink(sink, context, false), async (writer) => {
    for await (const batch of events()) {
      // An event that is sent again replaces itself, and that of an earlier ledger with the same number stays.
      const idOf = ({ sequence, at }: (typeof batch)[number]): string => `${Date.parse(at)}-${sequence}`;
      await writer.write(batch.map((event) => ({ index: "changes", id: idOf(event), json: JSON.stringify(event) })));
    }
  });
}

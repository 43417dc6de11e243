import { EmbeddedEngine } from "../../engines/embedded/embedded-engine.js";
import { IndexBuilder } from "../../engines/embedded/store/index-builder.js";
import type { StoredIndex } from "../../engines/embedded/store/stored-index.js";
import type { Context } from "../context.js";
import type { IndexLoader } from "../run/linking.js";
import type { HeldRecords } from "./held-records.js";
import { copyRecords, type LoadedIndices, type OnRecord } from "./load-indices.js";

export async function loadEmbedded(context: Context, onRecord: OnRecord | undefined): Promise<LoadedIndices> {
  const stored: StoredIndex[] = [];
  const records = new Map<string, HeldRecords>();
  for (const index of context.pipeline.indices) {
    const builder = await IndexBuilder.open(index.name, index.definition);
    const loader: IndexLoader = {
      ids: builder.ids,
      add: (id, { document, json }) => builder.add(id, document, json),
      flush: async () => {},
      finish: async () => void stored.push(builder.finish()),
    };
    records.set(index.name, await copyRecords(index, loader, context, onRecord));
  }
  return { engine: new EmbeddedEngine(stored), records };
}

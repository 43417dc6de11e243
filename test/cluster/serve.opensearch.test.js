import t from "tap";
import { stringifyJson } from "#dist/base/json.js";
import { call, clusterOptions, createIndex } from "../support/cluster.js";
import { pluginWorlds } from "../support/plugin-worlds.js";
import { replayExchanges, startServer } from "../support/served.js";

// The recordings list all models whose name starts with `zen_`, so each world removes its own.
for (const world of pluginWorlds) {
  t.test(`a client of the plugin gets the same answers from a cluster in the world "${world.name}"`, async (t) => {
    for (const [name, { definition, documents }] of Object.entries(world.indices)) {
      const byId = Object.fromEntries(documents.map((document) => [document.id, stringifyJson(document)]));
      t.teardown(() => call("DELETE", `/${name}`));
      await createIndex(t, { ...definition, name, shards: 1, documents: byId });
    }
    const server = await startServer(t, { elasticsearch: clusterOptions() }, { pluginQuirks: world.plugin_quirks });
    await replayExchanges(t, server, world);
    for (const { _id } of (await server.call("GET", "/_zentity/models")).body.hits.hits) {
      if (_id.startsWith("zen_")) await server.call("DELETE", `/_zentity/models/${_id}`);
    }
  });
}

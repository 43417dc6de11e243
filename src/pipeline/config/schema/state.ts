import { z } from "zod";
import { absolute, IN_CLUSTER } from "../overrides.js";
import { name } from "./common.js";

const stateIndex = z.strictObject({ index: name.describe("The index of the cluster that holds the ledger.") });

export const state = z
  .union([name, stateIndex])
  .optional()
  .describe(
    "Where the ledger keeps IDs between runs: a folder, elasticsearch for an index named after the pipeline's " +
      "first, or { index: my-ledger }. Without it, a run keeps nothing.",
  );

export type StatePlace = { readonly folder: string } | { readonly index: string };

export function statePlace(
  written: z.output<typeof state>,
  firstIndex: string,
  folder: string,
): StatePlace | undefined {
  if (typeof written !== "string") return written;
  if (written !== IN_CLUSTER) return { folder: absolute(written, folder) };
  return { index: `onefold-ledger-${firstIndex.toLowerCase().replace(/[\\/*?"<>|,#:\s]/g, "_")}` };
}

import { type Command, Option } from "commander";
import type { PipelineOverrides } from "../pipeline/config/overrides.js";

export type PipelineFlags = Pick<PipelineOverrides, "input" | "output" | "state" | "engine" | "url">;

/** The argument and the flags of every command that reads a pipeline. */
export function withPipeline(command: Command): Command {
  return command
    .argument("<pipeline>", "the pipeline file, YAML or JSON")
    .option(
      "-i, --input <file>",
      "read this in place of the first index's source; name=file picks another index; - is standard input",
      (file: string, earlier: string[] = []) => [...earlier, file],
    )
    .option("-o, --output <file>", "write here in place of the pipeline's sinks; - is standard output")
    .option("--state <folder>", "where the ledger keeps IDs between runs: a folder, or elasticsearch")
    .addOption(new Option("--engine <name>", "where records are matched").choices(["embedded", "elasticsearch"]))
    .option("--url <url>", "the address of Elasticsearch or OpenSearch");
}

import { parentPort } from "node:worker_threads";
import { type BuiltField, LinkShare, type LinkWork } from "./link-share.js";
import { failureOf, type Reply } from "./worker-thread.js";

let share: LinkShare;

const calls = {
  async buildFields(work: LinkWork): Promise<BuiltField[]> {
    share = await LinkShare.adopt(work);
    return share.buildFields();
  },
  link: (fields: readonly BuiltField[]): Promise<void> => share.link(fields),
};

export type WorkerCalls = typeof calls;

let previous: Promise<void> = Promise.resolve();

parentPort?.on("message", ({ name, input }: { name: keyof WorkerCalls; input: never }) => {
  previous = previous
    .then((): Promise<unknown> => calls[name](input))
    .then(
      (result): Reply => ({ result }),
      (error): Reply => ({ failure: failureOf(error) }),
    )
    .then((reply) => parentPort?.postMessage(reply));
});

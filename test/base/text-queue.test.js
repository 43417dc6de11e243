import fc from "fast-check";
import t from "tap";
import { intern, TextQueue } from "#dist/base/tables/text-queue.js";
import { TextTable } from "#dist/base/tables/text-table.js";

const text = fc.string({ unit: fc.constantFrom("a", "b", "é", "語", "\ud83d"), maxLength: 3 });
const step = fc.oneof(
  { weight: 30, arbitrary: fc.tuple(fc.nat(2), text) },
  { weight: 1, arbitrary: fc.constantFrom("here", "elsewhere") },
);

t.test("each lane gets the numbers of its texts in order, wherever they are interned", async (t) => {
  const property = fc.asyncProperty(fc.array(step, { maxLength: 400, size: "max" }), async (steps) => {
    const queue = new TextQueue();
    const shared = new TextTable();
    const lanes = [shared, shared, new TextTable()].map((table) => {
      const [given, got] = [[], []];
      const add = queue.laneTo(table, (place, number) => got.push([place, table.text(number), number]));
      return { table, given, got, add };
    });
    let settling;
    for (const [place, step] of [...steps, "here"].entries()) {
      if (Array.isArray(step)) {
        lanes[step[0]].add(step[1], place);
        lanes[step[0]].given.push([place, step[1]]);
        continue;
      }
      await settling;
      if (step === "here") queue.settle();
      else settling = queue.settleBy(async (jobs) => structuredClone((await structuredClone(jobs)).map(intern)));
    }
    const expected = ({ table, given }) => given.map(([place, text]) => [place, text, table.find(text)]);
    return lanes.every((lane) => JSON.stringify(lane.got) === JSON.stringify(expected(lane)));
  });
  await t.resolves(fc.assert(property, { seed: 1 }));
});

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import t from "tap";

const main = fileURLToPath(import.meta.resolve("#dist/bin/onefold.js"));
const analyze = (args, input = "") =>
  spawnSync(process.execPath, [main, "analyze", ...args], { input, encoding: "utf8", env: {} });

const definition = {
  settings: {
    analysis: {
      char_filter: { signs: { type: "mapping", mappings_path: "signs.txt" } },
      analyzer: { names: { char_filter: "signs", tokenizer: "standard" }, siam: { tokenizer: "thai" } },
    },
  },
  mappings: { properties: { name: { type: "text", analyzer: "names" } } },
};
const folder = t.testdir({
  "index.json": JSON.stringify(definition),
  "signs.txt": "& => \\u0020and\\u0020\n",
  "wrong.json": '{"settings": {"analysis": {"analyzer": {\n"mine": {"tokenizer": "standrad"}}}}}',
});

t.test("each request line gets one response line, and a bad one fails alone", async (t) => {
  const lines = [
    '\ufeff{"field":"name","text":"P&G"}',
    "not json",
    '{"analyser":"simple","text":"a"}',
    '{"analyzer":"siam","text":"a"}',
    "",
    '{"tokenizer":"keyword","char_filter":[{"type":"mapping","mappings_path":"signs.txt"}],"text":"&"}',
  ];
  const { stdout, status } = analyze(["--definition", join(folder, "index.json")], lines.join("\r\n"));
  t.match(stdout.trimEnd().split("\n").map(JSON.parse), [
    { tokens: [{ token: "P" }, { token: "and", start_offset: 1, end_offset: 1, position: 1 }, { token: "G" }] },
    { error: { type: "invalid-json" } },
    { error: { type: "invalid-request", fix: /did you mean "analyzer"/ } },
    { error: { type: "unsupported", reason: /thai/ } },
    { tokens: [{ token: " and " }] },
  ]);
  t.equal(status, 3);
});

t.test("a text gives a table with a row for each stage", async (t) => {
  const flags = "--char-filter html_strip --tokenizer standard --filter lowercase --filter stop".split(" ");
  const folding = '{"type":"asciifolding","preserve_original":true}';
  const { stdout, status } = analyze([...flags, "--filter", folding, "The <b>Zoë</b>\u001b Roe"]);
  t.strictSame(stdout.split("\n"), [
    'text          "The <b>Zoë</b>\\u001b Roe"',
    'html_strip    "The Zoë\\u001b Roe"',
    "position      0    1        2",
    "standard      The  Zoë      Roe",
    "lowercase     the  zoë      roe",
    "stop               zoë      roe",
    "asciifolding       zoe|zoë  roe",
    "",
  ]);
  t.equal(status, 0);
});

t.test("a preset needs no definition", async (t) => {
  const { stdout } = analyze(["--json", "--analyzer", "phone", "(555) 123-4567"]);
  t.match(JSON.parse(stdout), { tokens: [{ token: "5551234567" }] });
});

t.test("a wrong definition is a configuration error with its line and a fix", async (t) => {
  const { stderr, stdout, status } = analyze(["--definition", join(folder, "wrong.json"), "a"]);
  t.match(stderr, /no tokenizer named "standrad"\n {2}at .*wrong\.json:2:.*\n {2}fix: did you mean "standard"/);
  t.strictSame([stdout, status], ["", 2]);
});

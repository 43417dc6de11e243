import t from "tap";
import { answersIn, renderSearch } from "#dist/engines/query-dsl.js";
import { all, any, match, matcher, not, pooled, searchOf } from "../support/formulas.js";

const [phone, name] = [matcher("term", "phone"), matcher("match", "name")];
const filterOf = (formula, rest, context) =>
  renderSearch(searchOf("people", formula, rest), context).query.constant_score.filter;

t.test("terms on one field are merged, and no clause is sent twice", async (t) => {
  const longForm = { field: "phone", clause: (value) => ({ term: { phone: { value } } }) };
  const formula = any(pooled("phone", phone), any(pooled("name", name), match(name, "Kim")), match(longForm, "3"));
  t.strictSame(filterOf(formula, { pool: { phone: ["1", "2", "1"], name: ["Kim"] } }), {
    bool: { should: [{ terms: { phone: ["1", "2", "3"] } }, { match: { name: "Kim" } }] },
  });
});

t.test("a term with options, or beside another in an all, stays as it is", async (t) => {
  const clause = (value) => ({ term: { phone: { value, case_insensitive: true } } });
  t.strictSame(filterOf(pooled("phone", { field: "phone", clause }), { pool: { phone: ["a", "b"] } }), {
    bool: { should: [clause("a"), clause("b")] },
  });
  t.strictSame(filterOf(all(match(phone, "1"), match(phone, "2"))), {
    bool: { filter: [phone.clause("1"), phone.clause("2")] },
  });
});

t.test("an attribute without values never matches the whole index", async (t) => {
  t.strictSame(filterOf(pooled("phone", phone)), { match_none: {} });
  t.strictSame(filterOf(all(pooled("phone", phone), not(match(name, "Kim")))), { match_none: {} });
  t.strictSame(filterOf(any(pooled("phone", phone), match(name, "Kim"))), name.clause("Kim"));
});

t.test("seen documents are left out by index and ID, under the index's filter", async (t) => {
  const filter = { range: { age: { gte: 18 } } };
  t.strictSame(filterOf(match(name, "Kim"), { seen: [{ index: "people-2", id: "7" }] }, { filter }), {
    bool: {
      filter: [name.clause("Kim"), filter],
      must_not: [{ bool: { filter: [{ term: { _index: "people-2" } }, { ids: { values: ["7"] } }] } }],
    },
  });
});

t.test("the names of questions are told from those in a user's matcher", async (t) => {
  const { should } = filterOf(all(), { questions: [match(name, "Kim"), match(name, "Roe")] }).bool;
  t.strictSame(answersIn(["0", should[1].bool._name, "mine"]), [1]);
});

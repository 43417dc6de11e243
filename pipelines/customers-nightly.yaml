# Keeps an entity ID on every document of the index "nightly_customers", and handles only what has changed:
#   onefold run pipelines/customers-nightly.yaml --url http://localhost:9200        once
#   onefold schedule pipelines/customers-nightly.yaml --url http://localhost:9200   every night
# docs/guides/nightly.md makes that index from the sample.
version: 1
model:
  attributes:
    first_name: {}
    last_name: {}
    born: {}
    email: {}
    street: {}
  resolvers:
    email: { attributes: [email] }
    name_born: { attributes: [first_name, last_name, born] }
    name_street: { attributes: [first_name, last_name, street] }
  matchers:
    exact:
      clause: { term: { "{{ field }}": "{{ value }}" } }
    all_words:
      clause: { match: { "{{ field }}": { query: "{{ value }}", operator: and } } }
  indices:
    nightly_customers:
      fields:
        first_name: { attribute: first_name, matcher: all_words }
        last_name: { attribute: last_name, matcher: all_words }
        born: { attribute: born, matcher: exact }
        email: { attribute: email, matcher: exact }
        street: { attribute: street, matcher: all_words }
indices:
  nightly_customers:
    source: { index: nightly_customers }
engine: elasticsearch
elasticsearch:
  url: ${ELASTICSEARCH_URL}
resolution:
  ignore_values:
    email: [n/a]
state: elasticsearch
schedule: { cron: "30 2 * * *", timezone: Europe/London }
full_every: 30d
sinks:
  - { write_back: true }
  - { index: nightly_customer_changes, changes: true }
  - index: nightly_customers_golden
    golden:
      fields: { id: omit, truth: omit, first_name: longest, email: all }

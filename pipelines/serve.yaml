# Answers zentity's REST API over the customers, with no cluster:
#   onefold serve pipelines/serve.yaml
#   curl localhost:9280/_zentity/resolution/customer --json '{"attributes":{"email":["soren.dubois41@example.com"]}}'
version: 1
model: customers.model.json
indices:
  customers:
    definition: customers.index.json
    source: { file: ../samples/customers.ndjson, id: id }
    normalize:
      - { field: phone, analyzer: phone_digits, into: phone_digits }
resolution:
  ignore_values:
    email: [n/a]
    phone: ["0000000000"]
serve:
  entity_type: customer

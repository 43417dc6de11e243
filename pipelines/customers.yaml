# Finds the duplicates in one file, with no server:
#   onefold run pipelines/customers.yaml --output linked.ndjson
version: 1
model: customers.model.json
indices:
  customers:
    definition: customers.index.json
    source: { file: ../samples/customers.ndjson, id: id }
    normalize:
      - { field: phone, analyzer: phone_digits, into: phone_digits }
resolution:
  # What people type into a required field. "onefold validate" finds such values.
  ignore_values:
    email: [n/a]
    phone: ["0000000000"]

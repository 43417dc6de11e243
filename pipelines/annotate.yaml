# Marks the customers that support notes mention:
#   onefold annotate pipelines/annotate.yaml
#   onefold annotate pipelines/annotate.yaml --print-mapping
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
annotate:
  source: { file: ../samples/notes.ndjson, id: id }
  field: body
  into: body_annotated
  ids: customer_ids
  # A first name followed by a last name, or an e-mail address.
  attributes: [[name.first, name.last], email]
  prefix: customer_

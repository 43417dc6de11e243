# Tells which sign-ups are customers already:
#   onefold lookup pipelines/lookup.yaml
#   tail -f signups.csv | onefold lookup pipelines/lookup.yaml --input -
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
lookup:
  source: { file: ../samples/signups.csv, id: signup }
  # The sign-up form has its own names for the model's attributes.
  fields: { given: name.first, family: name.last, birthday: born, mail: email, mobile: phone }
  score: true

# Loads a file into the index "customers", links it there, and writes the result to "customers_linked":
#   onefold run pipelines/customers-to-cluster.yaml --url http://localhost:9200
# With --engine embedded the records are linked in process, and only the result goes to the cluster.
version: 1
model: customers.model.json
indices:
  customers:
    definition: customers.index.json
    source: { file: ../samples/customers.ndjson, id: id }
    normalize:
      - { field: phone, analyzer: phone_digits, into: phone_digits }
engine: elasticsearch
elasticsearch:
  url: ${ELASTICSEARCH_URL}
  # api_key: ${ELASTICSEARCH_API_KEY}
resolution:
  ignore_values:
    email: [n/a]
    phone: ["0000000000"]
sinks:
  - { index: customers_linked }

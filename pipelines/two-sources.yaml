# Links a table of contacts with a JSON array of orders. Their fields differ; the model maps both to its attributes:
#   onefold run pipelines/two-sources.yaml --output linked.ndjson
version: 1
model:
  attributes: { name: {}, email: {}, phone: {}, city: {} }
  resolvers:
    email: { attributes: [email] }
    name_phone: { attributes: [name, phone] }
    name_city: { attributes: [name, city] }
  matchers:
    same_words:
      clause:
        match: { "{{ field }}": { query: "{{ value }}", operator: and } }
    similar_words:
      clause:
        match: { "{{ field }}": { query: "{{ value }}", operator: and, fuzziness: 1 } }
  indices:
    crm:
      fields:
        contact: { attribute: name, matcher: similar_words }
        mail: { attribute: email, matcher: same_words }
        telephone: { attribute: phone, matcher: same_words }
        town: { attribute: city, matcher: same_words }
    orders:
      fields:
        buyer.name: { attribute: name, matcher: similar_words }
        buyer.email: { attribute: email, matcher: same_words }
        buyer.phones: { attribute: phone, matcher: same_words }
        ship_to.city: { attribute: city, matcher: same_words }
indices:
  crm:
    source: { file: ../samples/crm.csv, id: contact_no }
    definition:
      mappings:
        # person_name, email and phone are presets, which expand to plain Elasticsearch settings.
        properties:
          contact: { type: text, analyzer: person_name }
          mail: { type: text, analyzer: email }
          telephone: { type: text, analyzer: phone }
  orders:
    source: { file: ../samples/orders.json, id: order }
    definition:
      mappings:
        properties:
          buyer:
            properties:
              name: { type: text, analyzer: person_name }
              email: { type: text, analyzer: email }
              phones: { type: text, analyzer: phone }
resolution:
  ignore_values:
    email: [n/a]
    phone: [000-000-0000]

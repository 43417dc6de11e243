# Exact keys only, on the same people.
version: 1
model:
  attributes: { email: {}, phone: {}, dob: {}, postcode: {}, surname: {} }
  resolvers:
    email: { attributes: [email] }
    phone_dob: { attributes: [phone, dob] }
    surname_dob_postcode: { attributes: [surname, dob, postcode] }
  matchers:
    exact: { clause: { term: { "{{ field }}": "{{ value }}" } } }
  indices:
    people:
      fields:
        email: { attribute: email, matcher: exact }
        phone: { attribute: phone, matcher: exact }
        dob: { attribute: dob, matcher: exact }
        postcode: { attribute: postcode, matcher: exact }
        last_name: { attribute: surname, matcher: exact }
indices:
  people:
    definition:
      settings:
        analysis:
          char_filter: { digits: { type: pattern_replace, pattern: "[^0-9]", replacement: "" } }
          normalizer:
            folded: { type: custom, filter: [lowercase, asciifolding] }
            digits: { type: custom, char_filter: [digits] }
      mappings:
        dynamic: false
        properties:
          email: { type: keyword, normalizer: folded }
          phone: { type: keyword, normalizer: digits }
          dob: { type: keyword }
          postcode: { type: keyword }
          last_name: { type: keyword, normalizer: folded }
    source: { file: "-", id: id }

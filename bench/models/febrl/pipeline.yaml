# A model for the public FEBRL files, written by reading their columns. Give one with --input.
version: 1
model:
  attributes: { given: {}, surname: {}, number: {}, street: {}, place: {}, suburb: {}, postcode: {}, dob: {}, ssn: {} }
  resolvers:
    ssn_dob: { attributes: [ssn, dob] }
    ssn_given: { attributes: [ssn, given] }
    ssn_surname: { attributes: [ssn, surname] }
    ssn_postcode: { attributes: [ssn, postcode] }
    ssn_suburb: { attributes: [ssn, suburb] }
    dob_surname: { attributes: [dob, surname] }
    dob_street: { attributes: [dob, street] }
    dob_postcode: { attributes: [dob, postcode] }
    name_suburb: { attributes: [given, surname, suburb] }
    name_street: { attributes: [given, surname, street] }
    address: { attributes: [number, street, postcode] }
    place_suburb: { attributes: [place, suburb, postcode] }
  matchers:
    exact: { clause: { term: { "{{ field }}": "{{ value }}" } } }
    one_edit: { clause: { match: { "{{ field }}": { query: "{{ value }}", fuzziness: 1 } } } }
    fuzzy: { clause: { match: { "{{ field }}": { query: "{{ value }}", fuzziness: AUTO } } } }
  indices:
    people:
      fields:
        given_name: { attribute: given, matcher: fuzzy }
        surname: { attribute: surname, matcher: fuzzy }
        street_number.keyword: { attribute: number, matcher: exact }
        address_1: { attribute: street, matcher: fuzzy }
        address_2: { attribute: place, matcher: fuzzy }
        suburb: { attribute: suburb, matcher: fuzzy }
        postcode.keyword: { attribute: postcode, matcher: exact }
        date_of_birth.keyword: { attribute: dob, matcher: exact }
        soc_sec_id: { attribute: ssn, matcher: one_edit }
indices:
  people:
    definition:
      settings:
        analysis:
          # Typists add and lose spaces, so each value is one token without them.
          char_filter: { no_spaces: { type: pattern_replace, pattern: " ", replacement: "" } }
          analyzer: { default: { char_filter: [no_spaces], tokenizer: keyword, filter: [lowercase] } }
      mappings:
        date_detection: false
    source: { file: "-", id: rec_id }

# Long titles, of which most words must match, typos allowed.
version: 1
model:
  attributes: { title: {}, year: {}, authors: {} }
  resolvers:
    title_year: { attributes: [title, year] }
    title_authors: { attributes: [title, authors] }
  matchers:
    exact: { clause: { term: { "{{ field }}": "{{ value }}" } } }
    most_words:
      clause: { match: { "{{ field }}": { query: "{{ value }}", fuzziness: AUTO, minimum_should_match: "85%" } } }
    all_words: { clause: { match: { "{{ field }}": { query: "{{ value }}", operator: and } } } }
  indices:
    papers:
      fields:
        title: { attribute: title, matcher: most_words }
        year: { attribute: year, matcher: exact }
        authors: { attribute: authors, matcher: all_words }
indices:
  papers:
    definition:
      mappings:
        dynamic: false
        properties: { title: { type: text }, year: { type: keyword }, authors: { type: text } }
    source: { file: "-", id: id }

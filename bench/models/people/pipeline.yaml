# Seven resolvers with fuzzy and phonetic matchers.
version: 1
model: people.model.json
indices:
  people:
    definition: people.index.json
    source: { file: "-", id: id }

export const filterCases = ["lowercase", "asciifolding", "stop"].map((name) => ({ group: "core", make: () => name }));

export const analyzerCases = [];

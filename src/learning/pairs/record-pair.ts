export type RecordPair = readonly [number, number];

/** Seeded and quick by default. For a long run: PROPERTY_RUNS=2000 PROPERTY_SEED=7 npx jest tests/properties */
export const SETTINGS = {
  numRuns: Number(process.env.PROPERTY_RUNS ?? 60),
  seed: Number(process.env.PROPERTY_SEED ?? 1),
};
export const TIMEOUT = Math.max(120_000, SETTINGS.numRuns * 500);

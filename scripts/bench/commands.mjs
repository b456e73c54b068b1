/** Times the built command as a user waits for it: one new process for each run, on a YAML file. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { median } from './measure.mjs';
import { HAND_WRITTEN } from './workloads.mjs';

const COMMAND = 'dist/cli/connector-macro.js';
const ROUNDS = 3;
const ADOPTING = [['explain'], ['adopt'], ['adopt', '--narrow']];

function secondsOf(words) {
  const startedAt = performance.now();
  const { status, stderr } = spawnSync(process.execPath, [COMMAND, ...words], { encoding: 'utf8', maxBuffer: 2 ** 30 });
  if (status !== 0) throw new Error(`${words.join(' ')} ended with ${status}: ${stderr.slice(0, 1000)}`);
  return (performance.now() - startedAt) / 1000;
}

/** The runs take turns. Each gets its median, and the median of its ratios to the first. */
function compared(runs) {
  const rows = Array.from({ length: ROUNDS }, () => runs.map(secondsOf));
  return runs.map((_, index) => {
    const seconds = `${median(rows.map((row) => row[index])).toFixed(1)} s`;
    return index === 0 ? seconds : `${seconds}, ${median(rows.map((row) => row[index] / row[0])).toFixed(1)} times`;
  });
}

function adoptionOf(file) {
  const times = compared(ADOPTING.map((words) => [...words, file]));
  return Object.fromEntries(ADOPTING.map((words, index) => [words.join(' '), times[index]]));
}

/** With `files`, only `adopt` is timed, on those. */
export function benchCommands(files) {
  if (files.length > 0) return console.table(Object.fromEntries(files.map((file) => [file, adoptionOf(file)])));

  const folder = mkdtempSync(join(tmpdir(), 'connector-macro-'));
  const fileOf = (workload, resources) => {
    const file = join(folder, `${resources}.yaml`);
    writeFileSync(file, stringify(HAND_WRITTEN[workload](resources), { aliasDuplicateObjects: false }));
    return file;
  };

  try {
    const [adopting, checking] = [{}, {}];
    for (const workload of Object.keys(HAND_WRITTEN)) {
      for (const resources of [400, 500])
        adopting[`${workload}, ${resources}`] = adoptionOf(fileOf(workload, resources));

      const [small, large] = compared([500, 5000].map((resources) => ['check', fileOf(workload, resources)]));
      checking[workload] = { 'check, 500': small, 'check, 5000': large };
    }
    console.table(adopting);
    console.table(checking);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

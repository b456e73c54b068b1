import { readFileSync, statSync } from 'node:fs';
import { cpus } from 'node:os';
import { askSam, samVersion } from '../sam.cjs';
import { BUNDLE, coldCall, median, throughJson, throughMacro, timeCold, timeWarm } from './measure.mjs';
import { eventOf, templateOf, WORKLOADS } from './workloads.mjs';

const round = (value, digits = 1) => Number(value.toFixed(digits));
const peakOf = (event) => median([0, 1, 2].map(() => coldCall(BUNDLE, event).megabytes));

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}`);
const small = readFileSync('events/plain-stack.json', 'utf8');
const baseline = peakOf(small);

const rows = {};
for (const workload of WORKLOADS) {
  const events = [500, 5000].map((resources) => eventOf(templateOf(workload, resources)));
  const statuses = [];
  for (const event of events) statuses.push(JSON.parse(await throughMacro(event)).status);
  const jobs = events.flatMap((event) => [() => throughMacro(event), () => throughJson(event)]);
  const [macro, json, macroTenfold, jsonTenfold] = await timeWarm(jobs);
  rows[workload] = {
    status: [...new Set(statuses)].join('/'),
    'ms, 500': round(macro, 2),
    'JSON, 500': round(json, 2),
    'ms, 5000': round(macroTenfold),
    'JSON, 5000': round(jsonTenfold),
    'growth / JSON growth': round(macroTenfold / macro / (jsonTenfold / json), 2),
    'MB added': events.map((event) => round(peakOf(event) - baseline)).join(', '),
  };
}
console.table(rows);

const version = samVersion();
if (version) {
  const sam = median(askSam(Array(11).fill(templateOf('mixed', 500))).map(({ milliseconds }) => milliseconds));
  console.log(`SAM ${version} on mixed, 500: ${round(sam)} ms, ${round(sam / rows.mixed['ms, 500'])} times as long`);
} else {
  console.log('SAM is skipped: python3 with aws-sam-translator is not installed.');
}

const [cold, empty] = timeCold(small);
console.log(
  `Cold process: ${round(cold)} ms, against ${round(empty)} ms with an empty handler: ${round(cold / empty, 2)} times`,
);
const large = eventOf(templateOf('mixed', 7000));
console.log(`Peak memory on ${round(large.length / 1e6, 2)} MB of template: ${round(peakOf(large), 0)} MB`);
console.log(`Bundle: ${statSync(BUNDLE).size} bytes`);

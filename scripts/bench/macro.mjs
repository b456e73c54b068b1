/** Times the built handler, warm and cold. */
import { readFileSync, statSync } from 'node:fs';
import { askSam, samVersion } from '../sam.cjs';
import { BUNDLE, bareJson, coldCall, median, throughMacro, timeCold, timeRounds, timeTurn } from './measure.mjs';
import { eventOf, NO_IAM, templateOf, WORKLOADS } from './workloads.mjs';

const round = (value, digits = 1) => Number(value.toFixed(digits));
const peakOf = (event) => median([0, 1, 2].map(() => coldCall(BUNDLE, event).megabytes));

const small = readFileSync('events/plain-stack.json', 'utf8');
const baseline = peakOf(small);

const rows = {};
for (const workload of WORKLOADS) {
  const events = [500, 5000].map((resources) => eventOf(templateOf(workload, resources)));
  const responses = [];
  for (const event of events) responses.push(await throughMacro(event));
  const statuses = responses.map((response) => JSON.parse(response).status);
  const jobs = events.flatMap((event, index) => [() => throughMacro(event), bareJson(event, responses[index])]);
  const times = await timeRounds(jobs);
  const [macro, json, macroTenfold, jsonTenfold] = jobs.map((_, index) => median(times.map((row) => row[index])));
  rows[workload] = {
    status: [...new Set(statuses)].join('/'),
    'ms, 500': round(macro, 2),
    'JSON, 500': round(json, 2),
    'times JSON': round(median(times.map((row) => row[0] / row[1])), 2),
    'ms, 5000': round(macroTenfold),
    'JSON, 5000': round(jsonTenfold),
    'growth / JSON growth': round(median(times.map((row) => row[2] / row[0] / (row[3] / row[1]))), 2),
    'MB added': events.map((event) => round(peakOf(event) - baseline)).join(', '),
  };
}
console.table(rows);

const version = samVersion();
if (version) {
  const template = templateOf('mixed', 500);
  const event = eventOf(template);
  const pairs = [];
  for (let turn = 0; turn < 9; turn++) {
    const sam = median(askSam(Array(5).fill(template)).map(({ milliseconds }) => milliseconds));
    pairs.push({ sam, ratio: sam / (await timeTurn(() => throughMacro(event))) });
  }
  const [sam, ratio] = ['sam', 'ratio'].map((name) => round(median(pairs.map((pair) => pair[name]))));
  console.log(`SAM ${version} on mixed, 500: ${sam} ms, ${ratio} times as long`);
} else {
  console.log('SAM is skipped: python3 with aws-sam-translator is not installed.');
}

for (const [name, event] of [
  ['connectors', small],
  [NO_IAM, eventOf(templateOf(NO_IAM, 10))],
]) {
  const [cold, empty] = timeCold(event);
  console.log(
    `Cold, ${name}: ${round(cold)} ms, ${round(cold / empty, 2)} times an empty handler's ${round(empty)} ms`,
  );
}
const large = eventOf(templateOf('mixed', 7000));
console.log(`Peak memory on ${round(large.length / 1e6, 2)} MB of template: ${round(peakOf(large), 0)} MB`);
console.log(`Bundle: ${statSync(BUNDLE).size} bytes that every call loads`);

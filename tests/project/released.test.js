import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { readDocument } from '../../documents/read-document';
import { transform } from '../../lib';
import { compile } from '../../lib/compile';
import { ACCOUNT, REGION } from '../support/builders';

// The folder holds the examples of the release at commit 077b420, and what that release made of them. Never edit it.
const FOLDER = 'tests/project/released';
const read = (name) => readDocument(readFileSync(`${FOLDER}/${name}.yaml`)).value;
const NAMES = readdirSync(FOLDER).flatMap((file) => /^(.*)\.output\.yaml$/.exec(file)?.[1] ?? []);

test.each(NAMES)('%s still becomes what the first release made of it', (name) => {
  const { template, diagnostics } = transform(
    read(name),
    name === 'custom-profiles' ? { profiles: read('profiles') } : {},
  );
  expect(diagnostics).toEqual([]);
  expect(template).toEqual(read(`${name}.output`));
});

// The release at commit b227b55 was the first to infer. Each case has what it generated under Infer, less the record of
// the connectors in Metadata. Together they state each kind of holder and use that it knew. Never edit them.
const INFERRED = parse(readFileSync(`${FOLDER}/inferred-cases.yaml`, 'utf8'), { maxAliasCount: -1 });

test.each(INFERRED)('inferred case %# still gets the logical IDs and grants of the second release', (stored) => {
  const { template, generated } = JSON.parse(JSON.stringify(stored));
  const { fragment } = compile({ fragment: template, params: { Infer: true }, region: REGION, accountId: ACCOUNT });

  const added = Object.entries(fragment.Resources).filter(([id]) => !(id in template.Resources));
  for (const [, resource] of added) {
    delete resource.Metadata?.['aws:sam:connectors'];
    if (Object.keys(resource.Metadata ?? {}).length === 0) delete resource.Metadata;
  }
  expect(Object.fromEntries(added)).toEqual(generated);
});

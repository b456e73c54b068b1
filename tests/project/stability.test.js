import { BUILT_IN } from '../../lib/catalog/built-in';
import * as b from '../support/builders';
import { expand } from '../support/macro';

// A change to these snapshots renames a resource or alters a grant in users' stacks. See docs/architecture.md.

test('every kind of generated logical ID', async () => {
  const { connector, iff, att } = b;
  const { template } = await expand(
    b.templateOf({
      ...b.WORKER,
      Other: b.role(),
      Busy: b.role(),
      Either: b.lambda({ Role: iff('A', att('Role'), att('Other')) }),
      News: b.topic({}, { Condition: 'B' }),
      Nightly: b.rule(),
      Roles: connector('Either', 'News'),
      Branches: connector('Worker', [iff('C', { Id: 'News' }, { Id: 'Either' })]),
      Outside: connector('Nightly', [
        { Type: 'AWS::SNS::Topic', Arn: b.imported('News') },
        { Arn: 'arn:aws:sns:eu-west-1:999999999999:far-news' },
        { Type: 'AWS::SQS::Queue', Name: iff('A', b.sub('${AWS::StackName}-jobs'), 'spare') },
      ]),
      ...b.times(60, (n) => ({ [`Table${n}`]: b.table(), [`Link${n}`]: connector('Busy', `Table${n}`, 'Read Write') })),
    }),
    { params: { KeepSamLogicalIds: true } },
  );
  const generated = Object.keys(template.Resources).filter((id) => template.Resources[id].Metadata);
  expect({ generated, conditions: Object.keys(template.Conditions) }).toMatchSnapshot();
});

test('what every permission grants', () => {
  const lines = [...BUILT_IN.kinds, ...BUILT_IN.pairs].flatMap(({ type, source, destination, permissions = {} }) =>
    Object.entries(permissions).map(
      ([name, { means: _, ...grants }]) => `${type ?? `${source} to ${destination}`} ${name} ${JSON.stringify(grants)}`,
    ),
  );
  expect(lines.join('\n')).toMatchSnapshot();
});

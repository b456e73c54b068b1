import { expand } from '../support/macro';
import { formsOf, PROFILES, ROWS } from '../support/reference';

test("the table holds all of SAM's profiles", () => {
  expect(new Set(PROFILES.map(([source, destination]) => source + destination)).size).toBe(31);
});

test.each(ROWS)('$from to $to, $permissions', async (row) => {
  const isRole = ['From', 'To'].includes(row.receiver);
  for (const [form, Resources] of Object.entries(formsOf(row))) {
    const { template } = await expand({ Resources }, { params: { KeepSamLogicalIds: false } });
    const generated = Object.entries(template.Resources).filter(([id]) => !(id in Resources));
    expect(generated).toHaveLength(1);
    const [[id, { Type, Properties, Metadata }]] = generated;
    const statements = Properties.PolicyDocument?.Statement ?? [
      { ...Properties, Principal: { Service: Properties.Principal } },
    ];
    expect(statements.flatMap(({ Action }) => Action).sort()).toEqual(row.actions.toSorted());
    const role = form === 'outside' ? { 'Fn::ImportValue': `${row.receiver}RoleName` } : { Ref: `${row.receiver}Role` };
    expect(isRole ? Properties.Roles : statements[0].Principal).toEqual(
      isRole ? [role] : { Service: `${row.receiver}.amazonaws.com` },
    );
    expect(Object.keys(Metadata['aws:sam:connectors'])).toEqual(['FromLink']);
    const suffix = form === 'list' ? 'Destination0' : '';
    const ids = {
      'AWS::IAM::ManagedPolicy': `FromLinkPolicy${suffix}`,
      'AWS::Lambda::Permission': `FromLinkWriteLambdaPermission${suffix}`,
    };
    expect(id).toMatch(new RegExp(`^${ids[Type] ?? `${form === 'outside' ? 'Outside\\w+' : 'To'}ConnectorPolicy`}$`));
  }
});

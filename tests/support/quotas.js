/** What AWS would refuse in a deployment, or where two policies would overwrite each other. */
export function quotaFaults(deployment, maxPoliciesPerRole = 10) {
  const faults = [];
  const attached = new Map(
    deployment
      .ofType('IAM::Role')
      .map(([id, { Properties }]) => [Properties.RoleName ?? id, Properties.ManagedPolicyArns?.length ?? 0]),
  );
  for (const [id, { Properties }] of deployment.ofType('ManagedPolicy')) {
    if (JSON.stringify(Properties.PolicyDocument).length > 6144) faults.push(`${id} is too large`);
    for (const role of Properties.Roles) attached.set(role, (attached.get(role) ?? 0) + 1);
  }
  for (const [role, count] of attached) if (count > maxPoliciesPerRole) faults.push(`${role} has ${count} policies`);
  const documents = new Map();
  for (const [id, { Properties }] of [...deployment.ofType('QueuePolicy'), ...deployment.ofType('TopicPolicy')]) {
    const text = JSON.stringify(Properties.PolicyDocument);
    const sids = [Properties.PolicyDocument.Statement].flat().map(({ Sid }) => Sid);
    if (Properties.Queues && (text.length > 8192 || sids.length > 20)) faults.push(`${id} is too large`);
    if (Properties.Topics && sids.length > 1 && new Set(sids.filter(Boolean)).size < sids.length)
      faults.push(`${id} lacks unique Sids`);
    for (const target of Properties.Queues ?? Properties.Topics) {
      if ((documents.get(target) ?? text) !== text) faults.push(`${id} has a rival`);
      documents.set(target, text);
    }
  }
  return faults;
}

// No test may find real credentials or reach AWS.
for (const name of Object.keys(process.env)) if (name.startsWith('AWS_')) delete process.env[name];
delete process.env.CUSTOM_PROFILES_URI;
Object.assign(process.env, {
  AWS_EC2_METADATA_DISABLED: 'true',
  AWS_ACCESS_KEY_ID: 'none',
  AWS_SECRET_ACCESS_KEY: 'none',
  AWS_REGION: 'us-east-1',
  AWS_ENDPOINT_URL: 'http://127.0.0.1:9',
});

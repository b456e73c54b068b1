const { spawnSync } = require('node:child_process');
const { join } = require('node:path');

// The translator loads boto3, which must find a region and must neither look for real credentials nor reach AWS.
const env = {
  ...process.env,
  AWS_DEFAULT_REGION: 'us-east-1',
  AWS_ACCESS_KEY_ID: 'none',
  AWS_SECRET_ACCESS_KEY: 'none',
  AWS_EC2_METADATA_DISABLED: 'true',
  AWS_ENDPOINT_URL: 'http://127.0.0.1:9',
  PYTHONDONTWRITEBYTECODE: '1',
};
const python = (args, input) => spawnSync('python3', args, { env, input, encoding: 'utf8', maxBuffer: 2 ** 30 });

/** The version of aws-sam-translator, if it is installed. */
exports.samVersion = () =>
  python(['-c', 'import samtranslator; print(samtranslator.__version__)']).stdout?.trim() || undefined;

/** `{ template }` or `{ errors }` for each template, with the `milliseconds` it took from text to text. */
exports.askSam = (templates) => {
  const { stdout, stderr, status, error } = python(
    [join(__dirname, 'sam.py')],
    templates.map((each) => JSON.stringify(each)).join('\n'),
  );
  if (status !== 0) throw new Error(`python3 with aws-sam-translator is needed: ${stderr || error}`);
  return stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
};

import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { dataBesideBundle } from './build/data-beside-bundle.mjs';
import { deriveData } from './build/derive-data.mjs';

const common = {
  bundle: true,
  platform: 'node',
  // As ES modules, bundles of the AWS SDK and of yaml crash on load.
  format: 'cjs',
  target: 'node20',
  logLevel: 'warning',
  plugins: [dataBesideBundle],
};
// The CommonJS build of jsonc-parser hides its imports from a bundler.
const lambda = { ...common, outdir: 'dist/lambda', mainFields: ['module', 'main'] };

rmSync('dist', { recursive: true, force: true });
await deriveData();
await Promise.all([
  // Nothing is minified, so a frame in the log names a function of the source.
  build({ ...lambda, entryPoints: ['handler/index.ts'], external: ['./libraries'] }),
  build({ ...lambda, entryPoints: ['handler/libraries.ts'] }),
  build({ ...common, entryPoints: ['lib/index.ts'], outdir: 'dist/lib' }),
  build({ ...common, entryPoints: ['cli/main.ts'], outfile: 'dist/cli/connector-macro.js', packages: 'external' }),
]);

const declarations = {
  compilerOptions: { declaration: true, emitDeclarationOnly: true, rootDir: '../lib', outDir: 'lib' },
};
writeFileSync(
  'dist/tsconfig.json',
  JSON.stringify({ extends: '../tsconfig.json', include: ['../lib/index.ts'], ...declarations }),
);
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--project', 'dist'], { stdio: 'inherit' });
rmSync('dist/tsconfig.json');

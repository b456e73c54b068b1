import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';

/** A folder of `lib` imports only from itself and from those before it. */
const LAYERS = ['support', 'catalog', 'read', 'resolve', 'emit', 'compile', 'inspect', 'index'];

const sourcesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join(folder, name));

function importsOf(file) {
  const statements = readFileSync(file, 'utf8').matchAll(
    /^(?:import|export)(?: type)? [^;]*?from '([^']+)';|require\('([^']+)'\)/gm,
  );
  return [...statements]
    .map(([, imported, required]) => imported ?? required)
    .map((name) => (name.startsWith('.') ? join(dirname(file), name) : name));
}

const layerOf = (path) => LAYERS.indexOf(path.split(sep)[1]?.replace('.ts', ''));

test('an import in lib points only to an earlier stage', () => {
  const wrong = sourcesIn('lib').flatMap((file) =>
    importsOf(file)
      .filter((name) => name.startsWith(`lib${sep}`) && layerOf(name) > layerOf(file))
      .map((name) => `${file} imports ${name}`),
  );
  expect(wrong).toEqual([]);
  expect(sourcesIn('lib').filter((file) => layerOf(file) < 0)).toEqual([]);
});

test('lib does no I/O, and loads neither an AWS SDK nor YAML', () => {
  const outside = sourcesIn('lib').flatMap((file) => importsOf(file).filter((name) => !name.startsWith(`lib${sep}`)));
  expect(outside.filter((name) => /^(node:(?!crypto)|@aws-sdk|yaml|cli|documents|handler)/.test(name))).toEqual([]);
});

test('no module imports itself by way of others, even for a type', () => {
  const files = ['lib', 'cli', 'documents', 'handler'].flatMap(sourcesIn);
  const imports = new Map(files.map((file) => [file, importsOf(file).map((name) => `${name}.ts`)]));

  const isInCircle = (file) => {
    const reached = new Set(imports.get(file));
    for (const next of reached) for (const further of imports.get(next) ?? []) reached.add(further);
    return reached.has(file);
  };
  expect(files.filter(isInCircle)).toEqual([]);
});

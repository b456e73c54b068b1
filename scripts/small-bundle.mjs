import { readFileSync } from 'node:fs';
import { build } from 'esbuild';

/** What crosses the bundle's edge: the macro protocol, the log line, and the parts of Node that are not found below. */
const EXTERNAL = `handler exports region accountId fragment params requestId templateParameterValues status errorMessage
  level connectors generated durationMs codes fault
  env stdout write hrtime bigint stack groups index value enumerable writable configurable`.split(/\s+/);

const BUILT_INS = [Array, Error, Function, Map, Number, Object, Promise, RegExp, Set, String, TextEncoder]
  .flatMap((type) => [type, type.prototype])
  .concat(JSON, Math)
  .flatMap((object) => Object.getOwnPropertyNames(object));

/**
 * Build options that shorten the engine's own property names, which are a sixth of the Lambda bundle. CloudFormation's
 * keys start with a capital and are left alone. The tests run every template through both the source and the bundle.
 */
export async function shortNames(options) {
  const { outputFiles } = await build({ ...options, write: false });
  // A name that also stands in quotes may be looked up at run time.
  const quoted = Array.from(outputFiles[0].text.matchAll(/"([a-z]\w*)"/g), ([, name]) => name);
  const reserved = [...EXTERNAL, ...BUILT_INS, ...quoted].filter((name) => /^\w+$/.test(name));
  return { ...options, mangleProps: /^[a-z]/, reserveProps: new RegExp(`^(${reserved.join('|')})$`) };
}

/** What a permission means is shown by the command and the docs, and never by the handler. */
export const withoutProse = {
  name: 'without-prose',
  setup: ({ onLoad }) =>
    onLoad({ filter: /catalog.services.[\w-]+\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(/means: '[^']*',/g, ''),
      loader: 'ts',
    })),
};

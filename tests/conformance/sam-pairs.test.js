import { spawnSync } from 'node:child_process';
import { SAM_PAIRS } from '../../lib/catalog/sam-connectors';

const PRINT_PROFILES = `
import importlib.util, pathlib
folder = pathlib.Path(importlib.util.find_spec("samtranslator").origin).parent
print((folder / "model/connector_profiles/profiles.json").read_text())`;

test("what check leaves to SAM is what SAM's connectors give", () => {
  const { Permissions } = JSON.parse(spawnSync('python3', ['-c', PRINT_PROFILES], { encoding: 'utf8' }).stdout);
  const triples = (table, listOf) =>
    Object.entries(table)
      .flatMap(([source, inner]) => Object.entries(inner).flatMap(([key, value]) => listOf(source, key, value)))
      .sort();

  expect(triples(SAM_PAIRS, (from, name, targets) => targets.map((to) => `${from} ${to} ${name}`))).toEqual(
    triples(Permissions, (from, to, { Properties }) =>
      Object.keys(Properties.AccessCategories).map((name) => `${from} ${to} ${name}`),
    ),
  );
});

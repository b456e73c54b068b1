import { flatMap } from '../../../support/collections';
import { asObject, type Json, own, valueAt } from '../../../support/json';
import { alternativesOf, isFilled, type PathBranch } from '../../template/branches';
import { functionOf } from '../../template/intrinsics';

export interface Operation {
  method: string;
  route: string;
  integration: PathBranch;
}

/** What an OpenAPI document says of access. Paths start at the document. */
interface BodyParts {
  operations: Operation[];
  authorizers: { name: string; authorizer: PathBranch }[];
  /** The places that are included, computed or kept in another file, and may hold more. */
  hidden: PathBranch[];
}

const ANY_METHOD = 'x-amazon-apigateway-any-method';
const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', ANY_METHOD];
/** References that lead to each other would never end. */
const MAX_REFERENCES = 8;

export function bodyParts(body: PathBranch): BodyParts {
  const walk = new Walk(body);
  const roots = walk.visible(body);

  const operations = flatMap(walk.entries(walk.below(roots, 'paths')), ([route, item]) => {
    const items = walk.visible(item);
    return flatMap(METHODS, (method) => {
      const integrations = walk.below(walk.below(items, method), 'x-amazon-apigateway-integration');
      return integrations.map((integration) => ({
        method: method === ANY_METHOD ? 'any' : method,
        route,
        integration,
      }));
    });
  });

  const schemes = [
    ...walk.below(roots, 'securityDefinitions'),
    ...walk.below(walk.below(roots, 'components'), 'securitySchemes'),
  ];
  const authorizers = flatMap(walk.entries(schemes), ([name, scheme]) =>
    walk.below(walk.visible(scheme), 'x-amazon-apigateway-authorizer').map((authorizer) => ({ name, authorizer })),
  );
  return { operations, authorizers, hidden: walk.hidden };
}

/** Goes down a document through `Fn::If` and `$ref`, and notes where it cannot. */
class Walk {
  readonly hidden: PathBranch[] = [];

  constructor(private readonly root: PathBranch) {}

  below(branches: PathBranch[], key: string): PathBranch[] {
    return flatMap(branches, ({ value, guard, path }) => {
      const child = own(value, key);
      return child === undefined ? [] : this.visible({ value: child, guard, path: [...path, key] });
    });
  }

  entries(branches: PathBranch[]): [string, PathBranch][] {
    return flatMap(branches, ({ value, guard, path }) =>
      Object.entries(asObject(value))
        .filter(([key]) => !key.startsWith('Fn::'))
        .map(([key, child]): [string, PathBranch] => [key, { value: child, guard, path: [...path, key] }]),
    );
  }

  visible(branch: PathBranch, references = 0): PathBranch[] {
    return flatMap(alternativesOf(branch).filter(isFilled), (each) => {
      const reference = own(each.value, '$ref');
      const referred = references < MAX_REFERENCES ? this.referredBy(reference) : undefined;
      if (referred) return this.visible({ ...referred, guard: each.guard }, references + 1);

      const isIncluded = own(each.value, 'Fn::Transform') !== undefined;
      if (reference !== undefined || isIncluded || functionOf(each.value)) this.hidden.push(each);
      return functionOf(each.value) ? [] : [each];
    });
  }

  private referredBy(reference: Json | undefined): Omit<PathBranch, 'guard'> | undefined {
    if (typeof reference !== 'string' || !reference.startsWith('#/')) return undefined;

    const steps = reference
      .slice(2)
      .split('/')
      .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
    const value = valueAt(this.root.value, steps);
    return value === undefined ? undefined : { value, path: [...this.root.path, ...steps] };
  }
}

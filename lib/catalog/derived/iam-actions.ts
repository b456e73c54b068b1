import { remember } from '../../support/collections';
import { type ArnTemplate, derivedData } from './derived-data';

/** An action as IAM's reference has it. */
export interface IamAction {
  /** With its prefix, in IAM's spelling. */
  name: string;
  /** The resource types that it takes. None where it takes only `*`. */
  takes: { template: ArnTemplate; isRequired: boolean }[];
  /** It takes no resource, or just an optional extra, so a service as destination gives it on `*`. */
  needsNoResource: boolean;
}

const NONE = new Map<string, IamAction>();
const byPrefix = new Map<string, Map<string, IamAction>>();

export const iamPrefixes = (): string[] => Object.keys(derivedData().actions);

export const isIamPrefix = (text: string): boolean => Object.hasOwn(derivedData().actions, text);

export const actionsOfService = (prefix: string): IamAction[] => [...actionsByName(prefix).values()];

/** What a whole service takes as a destination. */
export const actionsWithoutResource = (prefix: string): string[] =>
  actionsOfService(prefix).flatMap(({ name, needsNoResource }) => (needsNoResource ? name : []));

/** `prefix:Action`, in any case, as IAM takes it. */
export function findAction(action: string): IamAction | undefined {
  const name = action.toLowerCase();
  return actionsByName(prefixOf(name)).get(name);
}

export const prefixOf = (action: string): string => action.slice(0, Math.max(action.indexOf(':'), 0)).toLowerCase();

export const withoutPrefix = (action: string): string => action.slice(action.indexOf(':') + 1);

function actionsByName(prefix: string): Map<string, IamAction> {
  return isIamPrefix(prefix) ? remember(byPrefix, prefix, unpack) : NONE;
}

function unpack(prefix: string): Map<string, IamAction> {
  const { actions, templates, withOptionalExtras } = derivedData();

  const unpacked = Object.entries(actions[prefix] ?? {}).flatMap(([indexes, names]) => {
    const takes = (indexes.match(/\S+/g) ?? []).map((index) => ({
      template: templates[Number.parseInt(index, 10)] as ArnTemplate,
      isRequired: index.endsWith('!'),
    }));
    return names.split(' ').map((bare) => {
      const name = `${prefix}:${bare}`;
      return { name, takes, needsNoResource: takes.length === 0 || withOptionalExtras.includes(name) };
    });
  });

  unpacked.sort((a, b) => (a.name < b.name ? -1 : 1));
  return new Map(unpacked.map((action) => [action.name.toLowerCase(), action]));
}

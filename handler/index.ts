import type { Handler } from 'aws-lambda';
import { createHandler } from './create-handler';

const builtInOnly = createHandler(async () => ({ diagnostics: [] }));

/** The SDK would be most of the bundle and of a cold start, so it is in a file that is loaded only when needed. */
function withProfiles(): typeof builtInOnly {
  try {
    return (require('./with-profiles') as typeof import('./with-profiles')).handler;
  } catch (error) {
    return createHandler(() => Promise.reject(error));
  }
}

export const handler = ((event: unknown) =>
  (process.env.CUSTOM_PROFILES_URI ? withProfiles() : builtInOnly)(event)) satisfies Handler;

import { createHandler } from './create-handler';
import { loadCustomCatalog } from './load-profiles';

/** The handler for a macro that has custom profiles. */
export const handler = createHandler(() => loadCustomCatalog(process.env.CUSTOM_PROFILES_URI ?? ''));

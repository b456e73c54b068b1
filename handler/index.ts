import type { Handler } from 'aws-lambda';
import { createHandler } from './create-handler';
import { loadDocuments } from './load-documents';
import { loadCustomCatalog } from './load-profiles';

export const handler = createHandler({
  async catalog() {
    const uri = process.env.CUSTOM_PROFILES_URI;
    return uri ? loadCustomCatalog(uri) : { diagnostics: [] };
  },
  documents: (needed) => loadDocuments(needed, process.env.DEFINITION_BUCKETS ?? ''),
}) satisfies Handler;

import { extendCatalog, type LoadedCatalog } from '../lib/catalog/custom/extend-catalog';
import { diagnostic, WHOLE_TEMPLATE } from '../lib/support/diagnostics/diagnostic';
import { FetchError, fetchObject, libraries } from './fetch-object';

const BOUNDS = { bytes: 1_000_000, milliseconds: 5000 };

let cached: { uri: string; etag: string; loaded: LoadedCatalog } | undefined;

/** The catalog with the document at `uri`. S3 is asked every time, so a stale or missing document is never used. */
export async function loadCustomCatalog(uri: string): Promise<LoadedCatalog> {
  const known = cached?.uri === uri ? cached : undefined;
  try {
    const [, Bucket, Key] = /^s3:\/\/([^/]+)\/(.+)$/.exec(uri) ?? [];
    if (!Key) throw new FetchError('that is no S3 URI', 'Set CustomProfilesUri to s3://bucket/key.');

    const object = await fetchObject({ Bucket, Key, IfNoneMatch: known?.etag }, BOUNDS, 'CustomProfilesUri');
    if (!object) return (known as NonNullable<typeof known>).loaded;
    const loaded = parse(object.bytes, uri);
    cached = object.etag ? { uri, etag: object.etag, loaded } : undefined;
    return loaded;
  } catch (error) {
    if (!(error instanceof FetchError)) throw error;
    const message = `The custom profiles at ${uri} cannot be read: ${error.message}.`;
    return { diagnostics: [diagnostic('profiles-unavailable', WHOLE_TEMPLATE, message, error.fix)] };
  }
}

function parse(bytes: Uint8Array, uri: string): LoadedCatalog {
  const { DocumentError, positionIn, readDocument } = libraries();
  const at = (line: number, message: string) => `In the custom profiles at ${uri}, line ${line}: ${message}`;
  try {
    const document = readDocument(bytes);
    const { catalog, diagnostics } = extendCatalog(document.value);
    const located = diagnostics.map((each) => ({
      ...each,
      message: at(document.positionOf(each.path).line, each.message),
    }));
    return { catalog, diagnostics: located };
  } catch (error) {
    if (!(error instanceof DocumentError)) throw error;
    const message = at(positionIn(error.text, error.offset).line, error.message);
    return { diagnostics: [diagnostic('invalid-profiles', WHOLE_TEMPLATE, message, error.fix)] };
  }
}

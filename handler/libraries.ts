/** The AWS SDK and the YAML parser. They would be most of a cold start, so the build bundles this file by itself. */
export { GetObjectCommand, S3Client } from '@aws-sdk/client-s3';
export { DocumentError } from '../documents/document-error';
export { readDocument } from '../documents/read-document';
export { positionIn } from '../documents/source-map';

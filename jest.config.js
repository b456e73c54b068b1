const shared = {
  transform: { '\\.[jt]s$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
  transformIgnorePatterns: ['/node_modules/', '/dist/'],
  setupFiles: ['./tests/support/environment.js'],
};

module.exports = {
  testTimeout: 120_000,
  projects: [
    { ...shared, displayName: 'main', roots: ['tests'], testPathIgnorePatterns: ['/conformance/'] },
    { ...shared, displayName: 'conformance', roots: ['tests/conformance'] },
  ],
};

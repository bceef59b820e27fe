import { build } from 'esbuild';

/**
 * Each `import * as vscode` of an external module becomes its own `require` and its own copy of
 * the whole API, and activation pays for them all. Through this one module, it pays once.
 */
const oneVscodeImport = {
  name: 'one-vscode-import',
  setup(build) {
    build.onResolve({ filter: /^vscode$/ }, ({ path, namespace }) =>
      namespace === 'editor' ? { path, external: true } : { path, namespace: 'editor' },
    );
    build.onLoad({ filter: /^vscode$/, namespace: 'editor' }, () => ({
      contents: "export * from 'vscode';",
    }));
  },
};

/** Bundles one entry point, with its libraries, into a file that Node 20 runs on its own. */
export function bundleForNode(entry, outfile) {
  return build({
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    plugins: [oneVscodeImport],
    loader: { '.wasm': 'binary' },
    minifyWhitespace: true,
    minifySyntax: true,
    logLevel: 'warning',
  });
}

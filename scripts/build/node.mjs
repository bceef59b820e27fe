import { build } from 'esbuild';

/** Bundles one entry point, with its libraries, into a file that Node 20 runs on its own. */
export function bundleForNode(entry, outfile) {
  return build({
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    external: ['vscode'],
    loader: { '.wasm': 'binary' },
    minifyWhitespace: true,
    minifySyntax: true,
    logLevel: 'warning',
  });
}

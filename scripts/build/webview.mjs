import { build } from 'esbuild';

/** Bundles the pages into dist/webview: main.js, main.css and the icon font. */
export function buildWebview() {
  return build({
    entryPoints: ['webview/main.tsx'],
    outdir: 'dist/webview',
    assetNames: '[name]',
    loader: { '.ttf': 'file' },
    bundle: true,
    format: 'esm',
    target: 'chrome122', // VS Code 1.90
    minify: true,
    logLevel: 'warning',
  });
}

import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';

/** The shell of every page. It holds no data: the page asks for its route when it has loaded. */
export function pageHtml(webview: vscode.Webview, bundleFolder: vscode.Uri): string {
  const nonce = randomBytes(16).toString('hex');
  const urlOf = (name: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(bundleFolder, name)).toString();
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src 'nonce-${nonce}'`,
    `font-src ${webview.cspSource}`,
    `img-src ${webview.cspSource}`,
  ].join('; ');
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta property="csp-nonce" content="${nonce}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Recommender Lab</title>
    <link rel="stylesheet" nonce="${nonce}" href="${urlOf('main.css')}">
  </head>
  <body>
    <div id="root"></div>
    <script type="module" nonce="${nonce}" src="${urlOf('main.js')}"></script>
  </body>
</html>`;
}

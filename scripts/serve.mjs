// `npm run serve [-- FOLDER]`: the extension in VS Code in a browser, for this machine only.
import { randomBytes } from 'node:crypto';
import { cpSync, existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { installAndBuild, ROOT } from './setup/checkout.mjs';
import { startCodeServer, writeQuietSettings } from './vscode/codeServer.mjs';
import { packageExtension } from './vscode/vsix.mjs';

const profile = join(ROOT, '.cache', 'serve');
const sample = join(profile, 'sample');
const [asked] = process.argv.slice(2);
const folder = asked ? resolve(process.env.INIT_CWD ?? '.', asked) : sample;

installAndBuild();
if (!existsSync(profile)) writeQuietSettings(profile);
cpSync(join(ROOT, 'media', 'sample'), sample, { recursive: true, force: false });

const password = process.env.PASSWORD || randomBytes(12).toString('base64url');
const port = process.env.PORT ?? 0;
const { url } = await startCodeServer({ profile, vsix: await packageExtension(), password, port });
console.log(`\nOpen ${url}?${new URLSearchParams({ folder })}`);
console.log(`The password is ${process.env.PASSWORD ? 'that in PASSWORD' : password}`);
console.log('Ctrl-C stops the server.');

import { packageExtension } from './vscode/vsix.mjs';
import { installAndBuild } from './setup/checkout.mjs';

installAndBuild();
await packageExtension();

import type { HostApi, PageApi, Route } from '../../src/protocol/pageApi';
import { connect } from '../../src/protocol/rpc';
import { vscode } from './vscode';

let navigate: ((route: Route) => void) | undefined;

const page: PageApi = { navigate: (route) => Promise.resolve(navigate?.(route)) };

export const host = connect<HostApi>(
  {
    post: (message) => vscode.postMessage(message),
    listen: (receive) => window.addEventListener('message', (event) => receive(event.data)),
  },
  page,
).remote;

export function onNavigate(listener: (route: Route) => void): void {
  navigate = listener;
}

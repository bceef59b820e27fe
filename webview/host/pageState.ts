import { useState } from 'preact/hooks';
import type { Route } from '../../src/protocol/pageApi';
import { command } from './command';
import { vscode } from './vscode';

/**
 * Drafts belong to the route that they were typed in. The side panel's outlast its route, so that
 * retraining keeps the same user in view.
 */
export function enterRoute(route: Route): void {
  const saved = vscode.getState();
  const keeps = route.view === 'explorer' || JSON.stringify(saved?.route) === JSON.stringify(route);
  vscode.setState({ route, drafts: (keeps && saved?.drafts) || {} });
}

/** Records where the page has got to by itself, for the next time that it loads. */
export function saveRoute(route: Route): void {
  vscode.setState({ route, drafts: vscode.getState()?.drafts ?? {} });
  command('setRoute', route);
}

/** State that survives the page being hidden or reloaded. It must be JSON. */
export function useDraft<Value>(name: string, initial: Value): [Value, (value: Value) => void] {
  const [value, setValue] = useState((vscode.getState()?.drafts[name] as Value) ?? initial);
  const save = (next: Value): void => {
    const saved = vscode.getState();
    if (saved) vscode.setState({ ...saved, drafts: { ...saved.drafts, [name]: next } });
    setValue(next);
  };
  return [value, save];
}

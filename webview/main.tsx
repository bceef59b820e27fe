import '@vscode/codicons/dist/codicon.css';
import './theme.css';
import { render } from 'preact';
import type { Route } from '../src/protocol/pageApi';
import { App } from './App';
import { host, onNavigate } from './host/connection';
import { enterRoute } from './host/pageState';

const root = document.getElementById('root') ?? document.body;

function show(route: Route): void {
  // Unmounting first cancels the last view's jobs, so that none reports into the new one.
  render(null, root);
  enterRoute(route);
  delete document.body.dataset.ready;
  document.body.dataset.view = route.view;
  render(<App route={route} />, root);
}

onNavigate(show);
show(await host.getRoute());

import * as vscode from 'vscode';
import type { ModelRef } from '../../protocol/inspection';
import type { Route } from '../../protocol/pageApi';
import type { Lab } from '../lab';
import { Page, type SharedHostApi } from './page';
import type { ExplorerRoute } from './routes';

export const SIDE_PANEL_ID = 'reclab.explorer';
const ROUTE_KEY = 'explorerRoute';

/** The view that inspects one model. Its route is kept even while the view has never been shown. */
export class SidePanel implements vscode.WebviewViewProvider {
  private page: Page | undefined;

  constructor(
    private readonly lab: Lab,
    private readonly api: SharedHostApi,
  ) {}

  get model(): ModelRef | undefined {
    return this.route.model;
  }

  private get route(): ExplorerRoute {
    return this.lab.context.workspaceState.get<ExplorerRoute>(ROUTE_KEY, { view: 'explorer' });
  }

  resolveWebviewView(view: vscode.WebviewView): void {
    const onRoute = (route: Route): void => this.keep(route);
    this.page = new Page(this.lab, view, { route: this.route, api: this.api, onRoute });
    view.onDidDispose(() => (this.page = undefined));
  }

  /** Changes the model, and leaves the side bar on whatever the user has open there. */
  setModel(model: ModelRef | undefined): void {
    this.navigate({ view: 'explorer', model });
  }

  async reveal(route: ExplorerRoute): Promise<void> {
    this.navigate({ ...route, model: route.model ?? this.model });
    await vscode.commands.executeCommand(`${SIDE_PANEL_ID}.focus`);
  }

  private navigate(route: ExplorerRoute): void {
    if (this.page) this.page.navigate(route);
    else this.keep(route);
  }

  private keep(route: Route): void {
    void this.lab.context.workspaceState.update(ROUTE_KEY, route);
  }
}

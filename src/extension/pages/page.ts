import * as vscode from 'vscode';
import { hasCode, UserError } from '../../protocol/errors';
import type { HostApi, PageApi, Route } from '../../protocol/pageApi';
import { connect, type Connection, type Method } from '../../protocol/rpc';
import type { Lab } from '../lab';
import { pageHtml } from './html';

/** The part of the host that is the same for every page. */
export type SharedHostApi = Omit<HostApi, 'getRoute' | 'setRoute'>;

/** An editor panel or a view in the side bar. */
interface Surface {
  webview: vscode.Webview;
  onDidDispose: vscode.Event<void>;
}

interface PageOptions {
  route: Route;
  api: SharedHostApi;
  onRoute?: (route: Route) => void;
}

/** One webview: its HTML, its link to the extension, and the route that it shows. */
export class Page {
  route: Route;
  private readonly connection: Connection<PageApi>;
  /** Aborted when the page loads again, since nobody then waits for what it asked before. */
  private load = new AbortController();

  constructor(
    private readonly lab: Lab,
    { webview, onDidDispose }: Surface,
    private readonly options: PageOptions,
  ) {
    this.route = options.route;
    let isOpen = true;
    this.connection = connect<PageApi>(
      {
        post: (message) => void (isOpen && webview.postMessage(message)),
        listen: (receive) => webview.onDidReceiveMessage(receive),
      },
      this.hostApi(),
    );
    onDidDispose(() => {
      isOpen = false;
      this.connection.close(new UserError('The panel was closed.', 'cancelled'));
    });

    const bundleFolder = vscode.Uri.joinPath(lab.context.extensionUri, 'dist', 'webview');
    webview.options = { enableScripts: true, localResourceRoots: [bundleFolder] };
    webview.html = pageHtml(webview, bundleFolder);
  }

  navigate(route: Route): void {
    this.setRoute(route);
    // A page that is still loading misses this call, and gets the route with its handshake.
    this.connection.remote.navigate(route).catch(() => undefined);
  }

  private setRoute(route: Route): void {
    this.route = route;
    this.options.onRoute?.(route);
  }

  private hostApi(): HostApi {
    const shared = Object.entries(this.options.api) as [string, Method<unknown, unknown>][];
    const methods = shared.map(([name, method]) => [name, this.forThisLoad(method)]);
    return {
      ...(Object.fromEntries(methods) as SharedHostApi),
      getRoute: () => {
        this.load.abort();
        this.load = new AbortController();
        return Promise.resolve(this.route);
      },
      setRoute: (route) => Promise.resolve(this.setRoute(route)),
    };
  }

  private forThisLoad(method: Method<unknown, unknown>): Method<unknown, unknown> {
    return async (request, job) => {
      const signal = AbortSignal.any([this.load.signal, ...(job?.signal ? [job.signal] : [])]);
      try {
        return await method(request, { ...job, signal });
      } catch (error) {
        if (!signal.aborted && !hasCode(error, 'disconnected'))
          this.lab.notifications.logError(error);
        throw error;
      }
    };
  }
}

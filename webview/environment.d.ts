declare module '*.css';

/** VS Code provides this to every webview, and lets it be called once. */
declare function acquireVsCodeApi<State>(): {
  postMessage(message: unknown): void;
  getState(): State | undefined;
  setState(state: State): void;
};

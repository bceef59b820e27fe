import * as vscode from 'vscode';
import { EXPERIMENT_SUFFIX } from './fileKinds';

export function registerExperimentLens(): vscode.Disposable {
  return vscode.languages.registerCodeLensProvider(
    { scheme: 'file', pattern: `**/*${EXPERIMENT_SUFFIX}` },
    {
      provideCodeLenses: ({ uri }) => [
        new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), {
          title: '$(play) Run Experiment',
          command: 'reclab.runExperiment',
          arguments: [uri],
        }),
      ],
    },
  );
}

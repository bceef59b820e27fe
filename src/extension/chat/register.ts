// Offers the tools to the editor's chat. That API is newer than the oldest VS Code that we run in.
import * as vscode from 'vscode';
import type { Job } from '../../protocol/job';
import type { Services } from '../commands/services';
import { experimentTools } from './experimentTools';
import { checkInput, type InputSchema } from './input';
import { modelTools } from './modelTools';

/** As of VS Code 1.95. */
interface ChatApi {
  lm?: { registerTool?(name: string, tool: Tool): vscode.Disposable };
  LanguageModelToolResult: new (parts: object[]) => object;
  LanguageModelTextPart: new (text: string) => object;
}

interface Tool {
  invoke(call: { input: unknown }, token: vscode.CancellationToken): Promise<object>;
}

interface DeclaredTool {
  name: string;
  displayName: string;
  inputSchema: InputSchema;
}

type Answer = (input: unknown, job: Job) => Promise<object>;

export function registerChatTools(services: Services): void {
  const { context, notifications } = services.lab;
  const api = vscode as unknown as ChatApi;
  const answers = { ...experimentTools(services), ...modelTools(services) };
  const manifest = context.extension.packageJSON as {
    contributes: { languageModelTools: DeclaredTool[] };
  };

  const toolOf = ({ name, displayName, inputSchema }: DeclaredTool): Tool => ({
    async invoke({ input }, token) {
      const answer = answers[name as keyof typeof answers] as Answer;
      const checked = checkInput(inputSchema, input);
      const result = await notifications.withProgress(
        displayName,
        (job) => answer(checked, job),
        token,
      );
      const text = new api.LanguageModelTextPart(JSON.stringify(result));
      return new api.LanguageModelToolResult([text]);
    },
  });

  try {
    for (const tool of manifest.contributes.languageModelTools) {
      const registration = api.lm?.registerTool?.(tool.name, toolOf(tool));
      if (registration) context.subscriptions.push(registration);
    }
  } catch {
    // The versions just before 1.95 have the function as a proposal, and it throws there.
    notifications.log.info(`VS Code ${vscode.version} takes no chat tools.`);
  }
}

import type { Command } from 'commander';

interface Definition {
  name: string;
  summary: string;
  argument: [name: string, help: string];
  examples: string[];
}

/** The flag that every command has. */
export interface CommonFlags {
  json?: boolean;
}

export function defineCommand(program: Command, definition: Definition): Command {
  return program
    .command(definition.name)
    .description(definition.summary)
    .argument(...definition.argument)
    .option('--json', 'Print one JSON value instead of tables.')
    .addHelpText('after', examples(definition.examples));
}

export function examples(lines: string[]): string {
  return ['\nExamples:', ...lines.map((line) => `  reclab ${line}`)].join('\n');
}

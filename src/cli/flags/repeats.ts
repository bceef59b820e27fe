// A flag that is given twice is used twice or refused. It never silently replaces itself.
import { Option, type Command } from 'commander';
import { UserError } from '../../protocol/errors';

/** A flag whose parser adds each value to the earlier ones. */
export class RepeatableOption extends Option {}

/** A flag that gives a list of texts. */
export function listOption(flags: string, help: string): Option {
  return new RepeatableOption(flags, `${help} Repeat for more.`).argParser(
    (text: string, earlier: string[] = []) => [...earlier, text],
  );
}

/** Saying the same thing twice loses nothing, and is let through. */
export function refuseRepeats(command: Command): void {
  const given = new Map<string, string>();
  for (const option of command.options.filter((own) => !(own instanceof RepeatableOption))) {
    command.on(`option:${option.name()}`, (value?: string | null) => {
      const now = typeof value === 'string' ? `${option.long} ${value}` : `${option.long}`;
      const earlier = given.get(option.attributeName()) ?? now;
      if (earlier !== now) {
        throw new UserError(
          `"${earlier}" and "${now}" were both given, and only one can be used. Leave one out.`,
        );
      }
      given.set(option.attributeName(), now);
    });
  }
}

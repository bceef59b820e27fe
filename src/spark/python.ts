/** A Python literal for a JSON value. Text is escaped as in JSON, which Python reads alike. */
export function python(value: unknown): string {
  if (value === null) return 'None';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (Array.isArray(value)) return `[${value.map(python).join(', ')}]`;
  if (typeof value !== 'object') return JSON.stringify(value);
  const entries = Object.entries(value).map(([key, entry]) => `${python(key)}: ${python(entry)}`);
  return `{${entries.join(', ')}}`;
}

const LINE_LENGTH = 92;

/** A call, with each argument on a line of its own if one line would be too long. */
export function call(callee: string, args: string[]): string {
  const oneLine = `${callee}(${args.join(', ')})`;
  if (oneLine.length <= LINE_LENGTH) return oneLine;
  return `${callee}(\n${args.map((arg) => `${indent(arg)},\n`).join('')})`;
}

export function keywords(values: object): string[] {
  return Object.entries(values).map(([name, value]) => `${name}=${python(value)}`);
}

/** A chain of method calls, one to a line. */
export function chain(start: string, steps: string[]): string {
  return `(\n${indent([start, ...steps].join('\n'))}\n)`;
}

export function indent(code: string): string {
  return code.replace(/(?<=^|\n)(?=[^\n])/g, '    ');
}

export function define(signature: string, body: string[]): string {
  return `def ${signature}:\n${indent(body.join('\n'))}`;
}

import { UserError } from '../../protocol/errors';
import { setting } from '../../protocol/mentions';

type Operator = '=' | '!=' | '<' | '<=' | '>' | '>=' | 'contains' | 'not contains';

/** One `where` expression, such as `city = Toronto`. */
export interface Condition {
  field: string;
  operator: Operator;
  value: string;
}

const EXPRESSION =
  /^("[^"]*"|`[^`]*`|[^=!<>]+?)(?:\s*(==?|!=|<>|<=|>=|<|>)|\s+((?:not\s+)?contains)\s)(.+)$/is;
const SPELLINGS: Record<string, Operator> = { '==': '=', '<>': '!=' };

/** `subject` is what an error calls the expression. */
export function parseWhere(
  expression: string,
  subject = setting('data.where', expression),
): Condition {
  const match = EXPRESSION.exec(expression.trim());
  if (!match || /^[=<>]/.test(match[4])) {
    throw new UserError(
      `${subject} is not a filter. Write a column, one of = != < <= > >= contains or "not contains", and a value, as in "city = Toronto".`,
    );
  }
  const [, field, symbol, word, value] = match;
  const written = (symbol ?? word).toLowerCase().replace(/\s+/, ' ');
  const operator = SPELLINGS[written] ?? written;
  return { field: unquote(field), operator, value: unquote(value) };
}

function unquote(text: string): string {
  return text.trim().replace(/^(["'`])(.*)\1$/s, '$2');
}

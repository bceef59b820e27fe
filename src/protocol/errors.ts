/** What went wrong, for callers that react to the kind of failure. */
export type ErrorCode =
  | 'bad-input'
  /** The user must name the columns; `details.columns` lists those that the file has. */
  | 'ambiguous-columns'
  | 'too-large'
  /** A run's model cannot be rebuilt, since its data file is no longer the same. */
  | 'data-changed'
  /** An output would replace a file of another kind, and the user has not confirmed that. */
  | 'needs-overwrite'
  | 'spark-failed'
  | 'cancelled'
  | 'disconnected';

export interface ErrorDetails {
  columns?: string[];
  /** The file at fault, or a log to read. */
  file?: string;
  line?: number;
  /** Whatever was tried next would fail too, so a search must not go on. */
  isFatal?: boolean;
}

/** A failure whose message is written for the user: it names the cause and, if any, the way out. */
export class UserError extends Error {
  override name = 'UserError';

  constructor(
    message: string,
    readonly code: ErrorCode = 'bad-input',
    readonly details: ErrorDetails = {},
  ) {
    super(message);
  }
}

export function hasCode(error: unknown, code: ErrorCode): error is UserError {
  return error instanceof UserError && error.code === code;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

import Papa from 'papaparse';
import { nextLine } from '../../files/ascii';

/** Cells are text of one character a byte, so that they can be written back unchanged. */
interface QuotedRecord {
  cells: string[];
  lineCount: number;
  /** Set when quotes broke the rules and a choice had to be made. */
  doubt?: string;
}

/** An opening quote was not closed: in the bytes so far, or by a quote that could end a field. */
type Unclosed = 'so-far' | 'malformed';

interface Parsed {
  cells: string[];
  lineCount: number;
  /** Where the first field starts that has a bare quote inside its quotes. */
  malformedAt: number | undefined;
  isOpen: boolean;
}

/** The one doubt that cannot have cost any rows. */
export const KEPT_AS_TEXT = 'a stray quote was kept as text';
/** Hides a quote from papaparse. No byte decodes to it. */
const HIDDEN_QUOTE = '\u0100';
const MOST_HIDDEN_QUOTES = 16;
const QUOTED_FIELD = '"[^"]*(?:""[^"]*)*"?';

/** Reads one record with papaparse, and keeps a stray quote from swallowing the rows below it. */
export class QuotedRecordReader {
  private readonly delimiter: string;
  private readonly standard: Papa.Parser;
  private readonly backslashed: Papa.Parser;
  private readonly padding: RegExp;
  /** Tab and `::` files are often written with no quoting at all, so that a quote is just text. */
  private readonly mayBeUnquoted: boolean;
  private hasStrayQuotes = false;

  /** `width` is the number of columns, once known. */
  constructor(
    delimiter: string,
    private readonly width?: number,
  ) {
    this.delimiter = Buffer.from(delimiter).toString('latin1');
    const config = {
      delimiter: this.delimiter,
      newline: '\n',
      preview: 1,
      fastMode: false,
    } as const;
    this.standard = new Papa.Parser(config);
    this.backslashed = new Papa.Parser({ ...config, escapeChar: '\\' });
    this.mayBeUnquoted = delimiter === '\t' || delimiter === '::';
    const escaped = this.delimiter.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
    this.padding = new RegExp(
      delimiter === ' ' ? `(^| )[ \\t]*(${QUOTED_FIELD})?` : `(^|${escaped}) *(${QUOTED_FIELD})`,
      'g',
    );
  }

  /** Reads the record at `start`. The lines up to `end` are whole; `isLast` if no more will come. */
  read(bytes: Buffer, start: number, end: number, isLast: boolean): QuotedRecord | Unclosed {
    let stop = nextLine(bytes, start, end);
    const line = this.decode(bytes, start, stop);
    let parsed = parse(this.standard, line);
    if (isClean(parsed)) return parsed;
    if (line.includes('\\"')) {
      const escaped = parse(this.backslashed, line);
      if (isClean(escaped) && this.fits(escaped.cells)) return escaped;
    }
    if (parsed.malformedAt !== undefined) return this.readStrayQuotes(line, parsed);

    let text = line;
    while (parsed.isOpen && parsed.malformedAt === undefined && stop < end) {
      stop = nextLine(bytes, Math.min(2 * stop - start, end - 1), end);
      text = this.decode(bytes, start, stop);
      parsed = parse(this.standard, text);
    }
    if (parsed.malformedAt !== undefined && line.length < text.length && text.includes('\\"')) {
      const escaped = parse(this.backslashed, text);
      if (isClean(escaped) && this.fits(escaped.cells)) return escaped;
    }
    if (isClean(parsed)) return this.checkSpan(text, parsed);
    const unclosed = parsed.malformedAt === undefined ? 'so-far' : 'malformed';
    const isText = unclosed === 'malformed' || (this.hasStrayQuotes && isLast);
    return this.mayBeUnquoted && isText ? this.readUnquoted(line) : unclosed;
  }

  /** papaparse knows one kind of line end, and sees a quote only straight after a delimiter. */
  private decode(bytes: Buffer, start: number, end: number): string {
    const text = bytes.toString('latin1', start, end).replace(/\r\n?/g, '\n');
    return text.replace(this.padding, '$1$2');
  }

  private fits(cells: string[]): boolean {
    return this.width === undefined || cells.length === this.width;
  }

  /** Two stray quotes on different lines look like one field that holds the rows between them. */
  private checkSpan(text: string, parsed: Parsed): QuotedRecord {
    const lines = text.split('\n', parsed.lineCount);
    if (lines.some((line) => line.split(this.delimiter).length !== this.width)) return parsed;
    if (this.mayBeUnquoted && (this.hasStrayQuotes || lines.length > 2))
      return this.readUnquoted(lines[0]);
    return { ...parsed, doubt: `a quoted field spans ${lines.length} lines that look like rows` };
  }

  /** For `"He said "no" twice"`, which papaparse reads well, and for `"Weird Al" Yankovic`. */
  private readStrayQuotes(line: string, first: Parsed): QuotedRecord {
    if (!first.isOpen && first.cells.length === this.width) return this.keptAsText(first.cells);
    let parsed = first;
    for (
      let hidden = 0;
      parsed.malformedAt !== undefined && hidden < MOST_HIDDEN_QUOTES;
      hidden++
    ) {
      line = line.slice(0, parsed.malformedAt) + HIDDEN_QUOTE + line.slice(parsed.malformedAt + 1);
      parsed = parse(this.standard, line);
    }
    return isClean(parsed) ? this.keptAsText(parsed.cells) : this.readUnquoted(line);
  }

  private readUnquoted(line: string): QuotedRecord {
    return this.keptAsText(line.replace('\n', '').split(this.delimiter));
  }

  private keptAsText(cells: string[]): QuotedRecord {
    this.hasStrayQuotes = true;
    const shown = cells.map((cell) => cell.replaceAll(HIDDEN_QUOTE, '"'));
    return { cells: shown, lineCount: 1, doubt: KEPT_AS_TEXT };
  }
}

function parse(parser: Papa.Parser, text: string): Parsed {
  const { data, errors, meta } = parser.parse(text, 0, false) as Papa.ParseResult<string[]>;
  const malformed = errors.find(({ code }) => code === 'InvalidQuotes');
  return {
    cells: data[0],
    lineCount: text.slice(0, meta.cursor - 1).split('\n').length,
    malformedAt: malformed?.index === undefined ? undefined : malformed.index - 1,
    isOpen: errors.some(({ code }) => code === 'MissingQuotes'),
  };
}

function isClean({ isOpen, malformedAt }: Parsed): boolean {
  return !isOpen && malformedAt === undefined;
}

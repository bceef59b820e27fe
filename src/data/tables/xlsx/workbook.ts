// The parts of a workbook that all its sheets share.
import { posix } from 'node:path';
import { formatBytes } from '../../../protocol/format';
import { fileError, withSource, type Content, type SourceFile } from '../../files/sourceFile';
import { LIMITS } from '../../limits';
import { styleOf, unescapeCell, type Epoch, type NumberStyle } from './cellText';
import { damagedWorkbook, decodeXml, overlongCell, parseXml, type XmlHandler } from './xml';

export interface Workbook {
  source: SourceFile;
  sheets: { name: string; isHidden: boolean; xml: Content }[];
  /** The texts that cells refer to by number. */
  texts: string[];
  styles: NumberStyle[];
  epoch: Epoch;
}

interface Link {
  id: string | undefined;
  /** Such as "worksheet" or "styles". */
  kind: string;
  path: string;
}

type ReadPart = (path: string | undefined, handler: XmlHandler) => Promise<void>;

export async function readWorkbook(
  source: SourceFile,
  files: Map<string, Content>,
): Promise<Workbook> {
  const file = source.path;
  const parts = new Map([...files].map(([name, content]) => [name.toLowerCase(), content]));
  const readPart: ReadPart = async (path, handler) => {
    const part = parts.get(path ?? '');
    if (!part) return;
    if (part.size > LIMITS.heldBytes) {
      const fault = `has more than the limit of ${formatBytes(LIMITS.heldBytes)} of shared texts or styles. Save the sheet as CSV.`;
      throw fileError(file, fault, { code: 'too-large' });
    }
    await withSource(source, async (read) => {
      for await (const pause of parseXml(file, part.stream(read), handler)) void pause;
    });
  };
  const pathOf = (links: Link[], kind: string): string | undefined =>
    links.find((link) => link.kind === kind)?.path;

  const main = pathOf(await readLinks('', readPart), 'officeDocument') ?? 'xl/workbook.xml';
  if (main.endsWith('.bin'))
    throw fileError(file, 'is a binary Excel workbook. Save it as .xlsx or CSV.');
  const links = await readLinks(main, readPart);
  const linksById = new Map(links.map((link) => [link.id, link]));
  const sheets: Workbook['sheets'] = [];
  let epoch: Epoch = 1900;
  await readPart(main, {
    open(element, attributes) {
      if (element === 'workbookPr' && /^(1|true)$/.test(attributes().date1904 ?? '')) epoch = 1904;
      if (element !== 'sheet') return;
      const { name = '', state = 'visible', ...others } = attributes();
      const link = linksById.get(Object.entries(others).find(([key]) => key.endsWith(':id'))?.[1]);
      if (link?.kind !== 'worksheet') return;
      const xml = parts.get(link.path);
      if (!xml) throw damagedWorkbook(file, 'a sheet is missing');
      sheets.push({ name: decodeXml(name), isHidden: state !== 'visible', xml });
    },
  });
  if (sheets.length === 0) throw fileError(file, 'is an Office document with no sheets in it.');

  const texts: string[] = [];
  const rich = new RichText(file);
  await readPart(pathOf(links, 'sharedStrings'), {
    open: (element) => rich.open(element),
    close: (element, text) =>
      element === 'si' ? texts.push(rich.take()) : rich.close(element, text),
  });
  return {
    source,
    sheets,
    texts,
    epoch,
    styles: await readStyles(pathOf(links, 'styles'), readPart),
  };
}

/** Joins the runs of one cell's text, without the reading aids that Japanese Excel adds. */
export class RichText {
  private text = '';
  private isReadingAid = false;

  constructor(private readonly file: string) {}

  open(element: string): void {
    if (element === 'rPh') this.isReadingAid = true;
  }

  close(element: string, text: string): void {
    if (element === 'rPh') this.isReadingAid = false;
    if (element === 't' && !this.isReadingAid) this.text += text;
    if (this.text.length > LIMITS.recordBytes) throw overlongCell(this.file);
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return unescapeCell(text);
  }
}

/** The parts that the one at `path` refers to. */
async function readLinks(path: string, readPart: ReadPart): Promise<Link[]> {
  const links: Link[] = [];
  const folder = posix.dirname(path);
  await readPart(posix.join(folder, '_rels', `${posix.basename(path)}.rels`), {
    open(element, attributes) {
      if (element !== 'Relationship') return;
      const { Id: id, Type = '', Target = '' } = attributes();
      const target = posix.join(Target.startsWith('/') ? '.' : folder, decodeXml(Target));
      links.push({ id, kind: posix.basename(Type), path: target.toLowerCase() });
    },
  });
  return links;
}

async function readStyles(path: string | undefined, readPart: ReadPart): Promise<NumberStyle[]> {
  const codes = new Map<number, string>();
  const styles: NumberStyle[] = [];
  let isInCellStyles = false;
  await readPart(path, {
    open(element, attributes) {
      if (element === 'cellXfs') isInCellStyles = true;
      if (element !== 'numFmt' && !(element === 'xf' && isInCellStyles)) return;
      const { numFmtId, formatCode = '' } = attributes();
      const id = Number(numFmtId);
      if (element === 'xf') styles.push(styleOf(id, codes.get(id)));
      else codes.set(id, decodeXml(formatCode));
    },
    close(element) {
      if (element === 'cellXfs') isInCellStyles = false;
    },
  });
  return styles;
}

// The building blocks of the output. Each takes raw text, and makes it printable itself.
import type { Look, Style } from './look';
import { printable, truncate, widthOf } from './printable';

const GAP = '  ';
const WIDEST_PROSE = 100;
const NARROWEST = 20;
const BAR_WIDTH = 30;
/** In characters. A file can hold an id of megabytes, and every row would be padded to it. */
const LONGEST = { cell: 200, paragraph: 4000 };

function cutShort(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, '')}…` : text;
}

export interface Column<Row> {
  heading: string;
  cell: (row: Row, index: number) => string;
  /** Right-aligned. */
  numeric?: boolean;
}

/** A column with nothing in it is left out, and the last is cut to fit a terminal. */
export function table<Row>(
  look: Look,
  rows: Row[],
  columns: Column<Row>[],
  isBold?: (row: Row) => boolean,
): string {
  if (rows.length === 0) return '';
  const shown = columns
    .map(({ heading, cell, numeric }) => ({
      numeric,
      texts: [heading, ...rows.map(cell)].map((text) => printable(cutShort(text, LONGEST.cell))),
    }))
    .filter(({ texts }) => texts.some((text, line) => line > 0 && text !== ''));
  let room = look.width;
  const padded = shown.map(({ numeric, texts }, position) => {
    if (!numeric && position === shown.length - 1) {
      return texts.map((text) => truncate(text, Math.max(room, NARROWEST)));
    }
    const width = texts.reduce((widest, text) => Math.max(widest, widthOf(text)), 0);
    room -= width + GAP.length;
    return texts.map((text) => {
      const padding = ' '.repeat(width - widthOf(text));
      return numeric ? padding + text : text + padding;
    });
  });
  const lineAt = (line: number): string =>
    padded
      .map((texts) => texts[line])
      .join(GAP)
      .trimEnd();
  const body = rows.map((row, at) => (isBold?.(row) ? look.bold(lineAt(at + 1)) : lineAt(at + 1)));
  return [look.dim(lineAt(0)), ...body].join('\n');
}

/** A bar for each count, to the scale of the largest. */
export function bars(counts: number[]): string[] {
  const tallest = Math.max(1, ...counts);
  return counts.map((count) => '■'.repeat(Math.round((count / tallest) * BAR_WIDTH)));
}

export function headline(look: Look, text: string): string {
  return paragraph(look, text, 0, look.bold);
}

export function titled(look: Look, title: string, list: string): string {
  return `${headline(look, title)}\n${list || 'There are none.'}`;
}

/** Labelled lines. One with no text is left out. */
export function facts(look: Look, entries: [label: string, text: string][]): string {
  const indent = Math.max(...entries.map(([label]) => label.length)) + GAP.length;
  return entries
    .filter(([, text]) => text !== '')
    .map(([label, text]) => look.dim(label.padEnd(indent)) + paragraph(look, text, indent))
    .join('\n');
}

/** Wraps text that starts at column `indent`, and indents the lines after the first. */
export function paragraph(look: Look, text: string, indent: number, style: Style = String): string {
  const limit = Number.isFinite(look.width) ? Math.min(look.width, WIDEST_PROSE) : Infinity;
  const room = Math.max(limit - indent, NARROWEST);
  const [first, ...words] = printable(cutShort(text, LONGEST.paragraph)).split(' ');
  const lines = [first];
  for (const word of words) {
    const longer = `${lines[lines.length - 1]} ${word}`;
    if (widthOf(longer) <= room) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.map(style).join(`\n${' '.repeat(indent)}`);
}

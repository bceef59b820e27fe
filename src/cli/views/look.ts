export type Style = (text: string) => string;

/** What a stream can show. A file or a pipe gets no colour, and lines of any length. */
export interface Look {
  width: number;
  bold: Style;
  dim: Style;
  red: Style;
  yellow: Style;
  cyan: Style;
}

export function lookOf(stream: NodeJS.WriteStream): Look {
  const hasColour = stream.isTTY && stream.hasColors();
  const style = (on: number, off: number): Style =>
    hasColour ? (text) => `\x1b[${on}m${text}\x1b[${off}m` : (text) => text;
  return {
    width: (stream.isTTY && stream.columns) || Infinity,
    bold: style(1, 22),
    dim: style(2, 22),
    red: style(31, 39),
    yellow: style(33, 39),
    cyan: style(36, 39),
  };
}

import './WordCloud.css';
import cloud from 'd3-cloud';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { DatasetReport } from '../../src/protocol/datasetReport';
import { countOf } from '../../src/protocol/format';
import { useWidth } from '../charts/useWidth';

const HEIGHT = 290;
const MOST_WORDS = 60;
const SMALLEST = 12;
const LARGEST = 52;
const WEIGHT = 600;
/** The width of an average letter, as a share of the font size. */
const LETTER_WIDTH = 0.68;

type Word = cloud.Word & { items: number };

export function WordCloud({ categories }: Pick<DatasetReport, 'categories'>): VNode {
  const [element, width] = useWidth();
  const [placed, setPlaced] = useState<Word[]>([]);

  useEffect(() => {
    if (width === 0) return undefined;
    const words = categories
      .slice(0, MOST_WORDS)
      .map(({ category, items }): Word => ({ text: category, items }));
    // Area follows the count, but a word that is wider than the picture would be left out.
    const sizeOf = ({ text = '', items }: Word): number =>
      Math.min(
        Math.max(SMALLEST, Math.min(LARGEST, width / 8) * Math.sqrt(items / words[0].items)),
        width / (text.length * LETTER_WIDTH),
      );
    const layout = cloud<Word>()
      .size([width, HEIGHT])
      .words(words)
      .font(getComputedStyle(document.body).fontFamily)
      .fontWeight(WEIGHT)
      .fontSize(sizeOf)
      .padding(3)
      .rotate(0)
      .random(() => 0.5) // Every word starts from the centre, so the picture is the same each time.
      .on('end', setPlaced)
      .start();
    return () => void layout.stop();
  }, [categories, width]);

  return (
    <div
      class="word-cloud"
      ref={element}
      role="img"
      aria-label="The commonest categories, sized by their number of items"
    >
      <svg
        width={width}
        height={HEIGHT}
        viewBox={`${-width / 2} ${-HEIGHT / 2} ${width} ${HEIGHT}`}
        aria-hidden="true"
      >
        {placed.map(({ text, items, x, y, size }) => (
          <text x={x} y={y} font-size={size} font-weight={WEIGHT}>
            <title>{countOf(items, 'item')}</title>
            {text}
          </text>
        ))}
      </svg>
    </div>
  );
}

import type { SourceDataset } from '../../core/dataset';
import type { DataSpec } from '../../protocol/experiment';
import type { FeatureReport } from '../../protocol/featureReport';
import type { Finding } from '../../protocol/findings';
import type { Job } from '../../protocol/job';
import type { JoinedItems } from '../catalogue/joinCatalogue';
import { featureFindings } from '../findings/featureFindings';
import type { Rated } from '../leaks/ratingSample';
import { cellAttributes, detailAttributes, idAttribute } from './attributes';
import type { Attribute, JoinedCells } from './attributes';
import { buildFeatures, columnsOf, type FeatureSource } from './buildFeatures';
import { refuseUnknownSwitches } from './unknownSwitches';

interface LoadedFeatures extends Pick<SourceDataset, 'features' | 'encodeDetails'> {
  featureReports: FeatureReport[];
  findings: Finding[];
}

/** The features of both tables, and what there is to say of their columns. */
export async function loadFeatures(
  { items, users }: { items: JoinedItems; users: JoinedCells | null },
  rated: Rated,
  spec: DataSpec,
  job: Job,
): Promise<LoadedFeatures> {
  const { catalogue, detailNames, cells } = items;
  const details = catalogue ? detailAttributes(catalogue, detailNames) : [];
  const itemSource: FeatureSource = cells
    ? tableSource('items', cells, spec, details)
    : { side: 'items', attributes: details, hasRow: items.itemIds.map(() => true) };
  const ofItems = await buildFeatures(itemSource, rated, spec, job);
  const ofUsers = users
    ? await buildFeatures(tableSource('users', users, spec), rated, spec, job)
    : [];
  const featureReports = [...ofItems, ...ofUsers].map(({ report }) => report);
  refuseUnknownSwitches(featureReports, spec);
  return {
    features: { items: columnsOf(ofItems), users: columnsOf(ofUsers) },
    encodeDetails: catalogue && !cells ? encoderOf(items, featureReports, spec) : undefined,
    featureReports,
    findings: [...featureFindings(ofItems, cells, spec), ...featureFindings(ofUsers, users, spec)],
  };
}

function tableSource(
  side: FeatureSource['side'],
  cells: JoinedCells,
  spec: DataSpec,
  details: Attribute[] = [],
): FeatureSource {
  function* attributes(): Generator<Attribute> {
    yield idAttribute(cells);
    yield* details;
    yield* cellAttributes(cells, side, spec);
  }
  return { side, attributes: attributes(), hasRow: cells.places.map((place) => place >= 0) };
}

function encoderOf(
  { detailNames }: JoinedItems,
  reports: FeatureReport[],
  spec: DataSpec,
): SourceDataset['encodeDetails'] {
  const leaking = reports.filter(
    ({ table, leak, leftOut }) => table === 'items' && leak && leftOut,
  );
  return async (known, job) => {
    const hasRow = known.titles.map(
      (title, item) => title !== null || known.categories[item].length > 0,
    );
    const attributes = detailAttributes(known, detailNames).filter(
      ({ name }) => !leaking.some((report) => report.name === name),
    );
    return columnsOf(await buildFeatures({ side: 'items', attributes, hasRow }, null, spec, job));
  };
}

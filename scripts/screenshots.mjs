// `npm run screenshots` takes the pictures in docs/images, from real VS Code on the sample.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import {
  button,
  follow,
  namesIn,
  showStatistics,
  textbox,
  train,
} from '../test/ui/support/pages.mjs';
import { copySample, launchVsCode } from '../test/ui/support/vscode.mjs';
import { installAndBuild, ROOT } from './setup/checkout.mjs';

const IMAGES = join(ROOT, 'docs', 'images');
const VIEWPORT = { width: 1400, height: 920 };
/** Long enough for charts to be drawn and for fades to end. */
const SETTLE_MS = 1000;

installAndBuild();
mkdirSync(IMAGES, { recursive: true });
const vscode = await launchVsCode();
try {
  await takePictures(
    await vscode.openWindow(copySample(vscode.newFolder('books')), { viewport: VIEWPORT }),
  );
} finally {
  await vscode.stop();
}

async function takePictures(workbench) {
  const { page } = workbench;
  const editor = page.locator('.part.editor');
  async function save(name, subject) {
    await workbench.runCommand('Notifications: Clear All Notifications');
    await page.mouse.move(0, 0);
    await page.waitForTimeout(SETTLE_MS);
    await subject.screenshot({ path: join(IMAGES, name) });
    console.log(`docs/images/${name}`);
  }

  await workbench.setTheme('dark');
  const results = await train(workbench);
  await namesIn(await workbench.sidePanel(), 'Recommended');
  await save('results.png', page);

  const tuning = await follow(workbench, results, 'Tune', 'tuning');
  await textbox(tuning, 'Rank').fill('2, 5, 10, 20');
  await textbox(tuning, 'Regularisation').fill('0.1, 0.25, 0.5, 1');
  await button(tuning, 'Start Search').click();
  await button(tuning, 'Open Winner').waitFor();
  await save('tuning.png', editor);

  await workbench.tidy();
  await workbench.rightClick('ratings.csv', 'Find Best Recommender');
  await workbench.frame('auto');
  await save('best.png', editor);

  await workbench.tidy();
  await workbench.setTheme('light');
  await showStatistics(workbench);
  await save('dataset.png', editor);
}

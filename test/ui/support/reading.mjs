// What a person reads off the pages.

/** The figure on a tile, such as "RMSE". */
export async function figureOf(frame, label) {
  const term = frame.getByRole('term').and(frame.getByText(label, { exact: true }));
  return Number(await term.locator('+ dd').innerText());
}

export function runRows({ page }) {
  return page.getByRole('tree', { name: 'Runs' }).getByRole('treeitem');
}

export function tabOf({ page }, name) {
  return page.locator('.tabs-container').getByRole('tab', { name });
}

import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { chromium } from 'playwright-core';

const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name));

const EXECUTABLE =
  process.env.CHROMIUM ?? ['chromium', 'google-chrome'].flatMap(onPath).find((path) => existsSync(path));

/** Keeps the browser from calling home. */
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

if (!EXECUTABLE)
  process.stderr.write('Skipping the tests of the console: install chromium, or set CHROMIUM to its path.\n');

export const browserTest = EXECUTABLE ? test : test.skip;

/**
 * One browser for a whole test file. After each test, its tabs must have logged no error, and have asked no other
 * server. A browser logs every refused request, so a test names the statuses that it provokes in `refusals`.
 */
export function useBrowser() {
  let browser;
  const tabs = [];
  afterAll(() => browser?.close());
  afterEach(async () => {
    const closed = tabs.splice(0);
    const errors = closed.flatMap(({ errors, refusals }) =>
      errors.filter((text) => !refusals.some((status) => text.includes(`a status of ${status}`))),
    );
    await Promise.all(closed.map(({ page }) => page.context().close()));
    expect(errors).toEqual([]);
  });

  return async function open(address, { refusals = [], ...options } = {}) {
    browser ??= await chromium.launch({ executablePath: EXECUTABLE, args: FLAGS });
    const page = await browser.newPage({ reducedMotion: 'reduce', timezoneId: 'UTC', ...options });
    page.setDefaultTimeout(20_000);
    const errors = [];
    tabs.push({ page, errors, refusals });
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('pageerror', (error) => errors.push(String(error)));
    page.on('request', (request) => {
      const url = request.url();
      if (new URL(url).origin !== new URL(address).origin || /eyJ/.test(url.split('#')[0])) errors.push(`Asked ${url}`);
    });
    await page.goto(address);
    return tabOf(page);
  };
}

function tabOf(page) {
  const underWay = new Set();
  page.on('request', (request) => request.headers().accept === 'text/event-stream' || underWay.add(request));
  for (const end of ['requestfinished', 'requestfailed']) page.on(end, (request) => underWay.delete(request));
  const role = (role, name, within = page) => within.getByRole(role, { name, exact: true });
  const tab = {
    page,
    role,
    dialog: page.getByRole('dialog'),
    press: (name, within?) => role('button', name, within).click(),
    follow: (name) => role('link', name).first().click(),
    row: (title) => page.getByRole('treeitem').filter({ has: page.getByText(title, { exact: true }) }),
    see: (text, within = page) => within.getByText(text).first().waitFor(),
    view: (name) => role('radiogroup', 'View').getByText(name).click(),
    async confirm(name) {
      // A refresh that a command overtakes may ask for what has just gone, and the browser would log that.
      for (let calm = 0; calm < 4; calm = underWay.size ? 0 : calm + 1) await page.waitForTimeout(100);
      await tab.press(name, tab.dialog);
      await tab.dialog.waitFor({ state: 'detached' });
    },
    /** Goes to an address as the console's own links do, without loading the page again. */
    goTo: (path) => page.evaluate((path) => history.pushState(null, '', path), path),
    /** What axe finds that is serious or worse. */
    async barriers() {
      await page.locator('.loading').first().waitFor({ state: 'detached' });
      if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source);
      const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"], preload: false })');
      return violations
        .filter(({ impact }) => ['serious', 'critical'].includes(impact))
        .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
    },
  };
  return tab;
}
